import { Refusal } from '@/domain/refusal';
import { aarhusNetwork } from '../../geo/lines';
import { type Route, route, uploadOf } from '../route';
import { type AdminParts, change, notFound } from './administration';

export function networkRoutes(parts: AdminParts): Route[] {
  const { store, history, directory, journal } = parts;
  const shipped = aarhusNetwork();
  let known = { revision: -1, json: JSON.stringify(shipped) };

  return [
    route({
      method: 'GET',
      path: '/network',
      summary: 'Read the tracks and the stations of the map',
      needs: 'watch',
      async handle({ reply }) {
        const { revision } = directory.contents;
        // While the database fails, the map keeps what it had.
        if (known.revision !== revision && !journal.failing)
          known = { revision, json: await history.networkJson(shipped) };
        void reply.type('application/json');
        return known.json;
      },
    }),
    route({
      method: 'POST',
      path: '/network',
      summary:
        "Load GeoJSON. Its lines replace the map's tracks, and its named points the stations",
      needs: 'administer',
      upload: true,
      async handle({ user, request }) {
        const file = await history.readNetworkFile(uploadOf(request));
        if ('problem' in file)
          throw new Refusal('bad-input', 'bad-file', file.problem.message, [file.problem]);
        const { tracks, stations, skipped } = file;
        const layers = Object.entries({ tracks, stations }).filter(
          ([, { items }]) => items.length > 0,
        );
        await change(parts, user, (author) =>
          store.saveSettings('map', Object.fromEntries(layers), author),
        );
        return { tracks: tracks.items.length, stations: stations.items.length, skipped };
      },
    }),
    route({
      method: 'DELETE',
      path: '/network/:id',
      summary: 'Remove your own `tracks` or `stations`',
      needs: 'administer',
      async handle({ user, id }) {
        if (!(await change(parts, user, (author) => store.removeSetting('map', id, author))))
          throw notFound('layer');
        return {};
      },
    }),
  ];
}
