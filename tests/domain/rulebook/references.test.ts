import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { withoutReferences } from '@/domain/basics/phrase';

test.each([
  ['Tell the trains (§7.3.1), and wait (SIT §2.5, §2.6).', 'Tell the trains, and wait.'],
  ['Braking (ATC §3.12)', 'Braking'],
  ['Time to secure (s)', 'Time to secure (s)'],
])('%j is %j without its references', (text, plain) => expect(withoutReferences(text)).toBe(plain));

test('every text in the source cites in the form that can be left out', () => {
  const files = ['app', 'components', 'domain', 'server'].flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file}`),
  );
  const citing = files
    .filter((file) => /\.tsx?$/.test(file) && file !== 'domain/basics/phrase.ts')
    .flatMap((file) =>
      readFileSync(file, 'utf8')
        .replace(/\/\*\*[^]*?\*\/|\/\/ .*/g, '')
        .split('\n'),
    )
    // A section sign alone is a button's label, or a pattern.
    .filter((line) => /§ ?\d/.test(line));
  expect(citing.length).toBeGreaterThan(100);
  expect(citing.map(withoutReferences).filter((line) => line.includes('§'))).toEqual([]);
});
