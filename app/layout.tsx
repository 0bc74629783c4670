import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { Providers } from './providers';
import '@fontsource-variable/inter/wght.css';
import './globals.css';

export const metadata: Metadata = { icons: '/icon.svg', other: { google: 'notranslate' } };

/** Runs before the first paint, so that a dark room is spared a white flash. */
const RESTORE_THEME = `try{const{theme}=JSON.parse(localStorage.preferences).state;if(theme)document.documentElement.dataset.theme=theme}catch{}`;

export default function RootLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <html lang="da" translate="no" suppressHydrationWarning>
      <head>
        <title>Ledvogter</title>
        <script dangerouslySetInnerHTML={{ __html: RESTORE_THEME }} />
      </head>
      <body>
        <Providers>{children}</Providers>
      </body>
    </html>
  );
}
