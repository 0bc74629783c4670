'use client';

import { useQueryClient } from '@tanstack/react-query';
import { Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { AdminPage, FileButton, RemoveDialog, RowActions } from '@/components/admin/parts';
import { api } from '@/components/data/api';
import { useSite } from '@/components/data/site';
import { useAction } from '@/components/data/use-action';
import { useNetwork } from '@/components/map/use-network';
import { ActionDialog, openDialog } from '@/components/page/action-dialog';
import { Card } from '@/components/page/page';
import { Problem } from '@/components/page/problem';
import { IconButton } from '@/components/ui/button';
import { useTranslate } from '@/components/ui/language';
import { Callout } from '@/components/ui/placeholder';
import { Table } from '@/components/ui/table';
import { LAYER_NAMES } from '@/domain/words/admin';

export default function MapPage(): ReactNode {
  const t = useTranslate();
  const { tiles, streets } = useSite();
  const network = useNetwork();
  const queryClient = useQueryClient();
  const upload = useAction(
    (file: File) => api.post('/network', { file }),
    () => void queryClient.invalidateQueries(),
  );
  const { data } = upload;
  function choose(file: File): void {
    if (!network.tracks.own && !network.stations.own) return upload.mutate(file);
    const title = t('Afløs kortets lag', 'Replace the map’s layers');
    openDialog(
      <ActionDialog
        title={title}
        subtitle={file.name}
        submitLabel={t('Afløs', 'Replace')}
        send={() => api.post('/network', { file })}
      >
        {t(
          'Har filen linjer, afløser de alle spor på kortet. Har den punkter med navn, afløser de alle stationer.',
          'If the file has lines, they replace all the map’s tracks. If it has named points, they replace all the stations.',
        )}
      </ActionDialog>,
    );
  }

  return (
    <AdminPage
      title={t('Kort', 'Map')}
      lead={t('Det, der tegnes bag overkørslerne.', 'What is drawn behind the crossings.')}
      actions={
        <FileButton accept=".geojson,.json" onChoose={choose}>
          {t('Indlæs GeoJSON', 'Load GeoJSON')}
        </FileButton>
      }
    >
      <Problem error={upload.error} />
      {data && (
        <Callout role="status">
          {t(
            `Indlæst: ${data.tracks} linjer og ${data.stations} stationer. Sprunget over: ${data.skipped}.`,
            `Loaded: ${data.tracks} lines and ${data.stations} stations. Skipped: ${data.skipped}.`,
          )}
        </Callout>
      )}
      <Card>
        <Table
          columns={[
            t('Lag', 'Layer'),
            t('Antal', 'Count'),
            t('Kilde', 'Source'),
            t('Fjern', 'Remove'),
          ]}
        >
          {(['tracks', 'stations'] as const).map((layer) => {
            const { items, own, attribution } = network[layer];
            const name = t(...(LAYER_NAMES[layer] ?? ['', '']));
            const consequence = t('Laget forsvinder fra kortet.', 'The layer leaves the map.');
            const standIn =
              items.length > 0
                ? t('Aarhus Letbane, medfølger', 'Aarhus Letbane, included')
                : t('Ikke indlæst', 'Not loaded');
            const removal = (
              <RemoveDialog
                title={t('Fjern', 'Remove')}
                name={name}
                consequence={consequence}
                send={() => api.delete('/network/:id', { id: layer })}
              />
            );
            return (
              <tr key={layer}>
                <td className="font-medium">{name}</td>
                <td>{items.length}</td>
                <td>
                  {own ? t('Egen fil', 'Your own file') : standIn}
                  <span lang="en" className="block text-xs text-muted">
                    {attribution}
                  </span>
                </td>
                <RowActions>
                  <IconButton
                    icon={Trash2}
                    label={`${t('Fjern', 'Remove')} ${name.toLowerCase()}`}
                    disabled={!own}
                    onClick={() => openDialog(removal)}
                  />
                </RowActions>
              </tr>
            );
          })}
          <tr>
            <td className="font-medium">{t('Gadekort', 'Streets')}</td>
            <td />
            <td colSpan={2}>
              {streets && (
                <p>
                  {t('Egen fil', 'Your own file')}, zoom {streets.minZoom}–{streets.maxZoom}
                </p>
              )}
              {tiles && <code className="wrap-anywhere">{tiles.url}</code>}
              {!streets && !tiles && (
                <>
                  {t(
                    'Intet. Det vælges, når serveren startes, med',
                    'None. They are chosen when the server is started, with',
                  )}{' '}
                  <code>--pmtiles</code> {t('eller', 'or')} <code>--tile-url</code>
                </>
              )}
            </td>
          </tr>
        </Table>
      </Card>
      <p className="max-w-3xl text-muted">
        {t(
          'Filens linjer afløser sporene, og dens punkter med et navn afløser stationerne. En station kommer også med i linjediagrammet, hvis den har egenskaberne strækning og km. Koordinaterne er WGS84, eller det net, som filen angiver.',
          'The file’s lines replace the tracks, and its named points replace the stations. A station is in the line diagram too if it has the properties line and km. Coordinates are WGS84, or in the grid that the file names.',
        )}
      </p>
    </AdminPage>
  );
}
