import { z } from 'zod';
import { decimal, flag, text, whole } from './fields';
import { route } from './route';

const position = z.object({ lat: decimal, lon: decimal });
const track = z.object({ line: text.nullable(), path: position.array() });
const station = position.extend({ name: text, line: text.nullable(), km: decimal.nullable() });
const layer = z.object({ attribution: text.nullable(), own: flag });

export const NETWORK_ROUTES = {
  'GET /network': route('watch', 'Read the tracks and the stations of the map', {
    answer: z.object({
      tracks: layer.extend({ items: track.array() }),
      stations: layer.extend({ items: station.array() }),
    }),
  }),
  'POST /network': route(
    'administer',
    "Load GeoJSON. Its lines replace the map's tracks, and its named points the stations",
    {
      upload: true,
      answer: z.object({ tracks: whole, stations: whole, skipped: whole }),
    },
  ),
  'DELETE /network/:id': route('administer', 'Remove your own `tracks` or `stations`'),
};
