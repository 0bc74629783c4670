import type { NETWORK_ROUTES } from '@/domain/api/network';
import { aarhusNetwork } from '../../files/map/lines';
import { readApart } from '../../imports/job-process';
import type { Handlers } from '../route';
import { notFound } from './administration';
import type { Parts } from './parts';
import { withUpload } from './uploads';

export function networkRoutes(
  parts: Parts<'store' | 'history' | 'config' | 'journal' | 'change'>,
): Handlers<typeof NETWORK_ROUTES> {
  const { store, history, config, journal, change } = parts;
  const shipped = aarhusNetwork();
  let known = { revision: -1, json: Buffer.from(JSON.stringify(shipped)) };

  return {
    async 'GET /network'({ reply }) {
      const { revision } = config.contents;
      // While the database fails, the map keeps what it had.
      if (known.revision !== revision && !journal.failing)
        known = { revision, json: Buffer.from(await history.networkJson(shipped)) };
      void reply.type('application/json; charset=utf-8');
      return known.json;
    },
    async 'POST /network'({ user, ...call }) {
      const { tracks, stations, skipped } = await withUpload(call, (bytes, signal) =>
        readApart('readGeoJson', [bytes], signal),
      );
      const layers = Object.entries({ tracks, stations }).filter(
        ([, { items }]) => items.length > 0,
      );
      await change(user, (author) => store.saveSettings('map', Object.fromEntries(layers), author));
      return { tracks: tracks.items.length, stations: stations.items.length, skipped };
    },
    async 'DELETE /network/:id'({ user, id }) {
      if (!(await change(user, (author) => store.removeSetting('map', id, author))))
        throw notFound('layer');
    },
  };
}
