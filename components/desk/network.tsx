import { MapPinOff } from 'lucide-react';
import dynamic from 'next/dynamic';
import Link from 'next/link';
import { type ComponentType, type ReactNode, useEffect } from 'react';
import { useLive } from '../data/live-store';
import { useMay } from '../data/site';
import { useUrlState } from '../data/use-url-state';
import { LineDiagram } from '../map/line-diagram';
import type { MarkersProps } from '../map/markers';
import { buttonLook } from '../ui/button';
import { useTranslate } from '../ui/language';
import { Empty, Loading } from '../ui/placeholder';
import { Switcher } from '../ui/switcher';

const loadMap = (): Promise<{ default: ComponentType<MarkersProps> }> =>
  import('../map/network-map');
// Leaflet needs a window as soon as it is imported.
const NetworkMap = dynamic(loadMap, {
  ssr: false,
  loading: () => <Loading />,
});

const VIEWS = ['map', 'lines', 'both'] as const;
type View = (typeof VIEWS)[number];

/** The crossings as a map, a line diagram, or the two side by side. */
export function Network(props: MarkersProps): ReactNode {
  const t = useTranslate();
  const [url, changeUrl] = useUrlState();
  const view = VIEWS.find((each) => each === url.get('view')) ?? 'map';
  const isLoading = useLive(({ heardAt }) => heardAt === null);
  const isAdmin = useMay('administer');
  // While the first snapshot is on its way.
  useEffect(() => void loadMap().catch(() => undefined), []);
  if (isLoading) return <Loading />;
  if (props.tags.length === 0) {
    return (
      <Empty icon={MapPinOff} title={t('Registeret er tomt', 'The register is empty')}>
        {t(
          'Overkørslerne vises her, så snart en administrator har indlæst dem.',
          'The crossings appear here as soon as an admin has imported them.',
        )}
        {isAdmin && (
          <Link href="/admin/start" className={buttonLook('primary')}>
            {t('Kom i gang', 'Get started')}
          </Link>
        )}
      </Empty>
    );
  }
  return (
    <div className="@container relative size-full">
      {props.onSelect && (
        <Switcher<View>
          label={t('Visning', 'View')}
          value={view}
          choices={[
            ['map', t('Kort', 'Map')],
            ['lines', t('Linjer', 'Lines')],
            ['both', t('Begge', 'Both')],
          ]}
          onChange={(chosen) => changeUrl({ view: chosen })}
          className="absolute top-3 left-3 z-10"
        />
      )}
      <div className="flex size-full flex-col divide-y @4xl:flex-row @4xl:divide-x @4xl:divide-y-0">
        {view !== 'lines' && (
          <div className="min-h-0 min-w-0 flex-1 @4xl:flex-5">
            <NetworkMap {...props} />
          </div>
        )}
        {view !== 'map' && (
          <div className="min-h-0 min-w-0 flex-1 @4xl:flex-9">
            <LineDiagram {...props} isPacked={view === 'both'} />
          </div>
        )}
      </div>{' '}
    </div>
  );
}
