import type { FastifyInstance } from 'fastify';
import { Refusal } from '@/domain/basics/refusal';
import { STREET_TILES } from '@/domain/crossing/street-map';
import type { StreetMap } from '../files/map/pmtiles';
import type { Access } from './access';

const DEEPEST_ZOOM = 26;

export function serveStreets(app: FastifyInstance, streets: StreetMap, access: Access): void {
  const url = STREET_TILES.replace(/\{(.)\}/g, ':$1(^\\d{1,8}$)');
  app.get<{ Params: Record<'z' | 'x' | 'y', string> }>(url, async (request, reply) => {
    access.require(request, 'watch');
    const { params } = request;
    const z = Number(params.z);
    const x = Number(params.x);
    const y = Number(params.y);
    if (z > DEEPEST_ZOOM || Math.max(x, y) >= 2 ** z)
      throw new Refusal('not-found', 'not-found', 'That tile is outside the world.');
    const tile = await streets.tile(z, x, y);
    void reply.header('cache-control', 'private, max-age=3600');
    return tile ? reply.type(streets.mediaType).send(tile) : reply.status(204).send();
  });
}
