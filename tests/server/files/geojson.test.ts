import { expect, test } from 'vitest';
import { readGeoJson } from '@/server/files/map/geojson';

const feature = (type, coordinates, properties = null) => ({
  type: 'Feature',
  properties,
  geometry: { type, coordinates },
});
const read = (features, more = {}) =>
  readGeoJson(
    Buffer.from(`\ufeff${JSON.stringify({ type: 'FeatureCollection', features, ...more })}`),
  );

test('lines become tracks and named points stations, and the rest is counted', () => {
  const path = [
    [10, 56, 3],
    [10.1, 56.1, 4],
  ];
  const file = read(
    [
      feature('MultiLineString', [path, path], { Strækning: 'Nord' }),
      feature('Point', [10, 56], { NAVN: 'Vest', line: 'Nord', km: '1+250' }),
      feature('Point', [10, 56]),
      feature('Polygon', [path]),
      { type: 'Feature', geometry: null },
    ],
    { attribution: 'Test data' },
  );
  expect(file).toEqual({
    tracks: {
      attribution: 'Test data',
      items: Array(2).fill({
        line: 'Nord',
        path: [
          { lat: 56, lon: 10 },
          { lat: 56.1, lon: 10.1 },
        ],
      }),
    },
    stations: {
      attribution: 'Test data',
      items: [{ name: 'Vest', line: 'Nord', km: 1.25, lat: 56, lon: 10 }],
    },
    skipped: 3,
  });
});

test.each([
  [25832, 9],
  [25833, 15],
])('the grid EPSG:%i is taken where the file says so', (code, lon) => {
  const crs = { type: 'name', properties: { name: `urn:ogc:def:crs:EPSG::${code}` } };
  expect(
    read([feature('Point', [500_000, 6_206_079.59], { name: 'A' })], { crs }).stations.items,
  ).toMatchObject([{ lat: 56, lon }]);
});

test.each([
  [
    [feature('Point', [500_000, 6_206_079], { name: 'A' })],
    {},
    'Feature 1 has the point 500000, 6206079',
  ],
  [[feature('Point', [56, 10], { name: 'A' })], {}, 'latitude first'],
  [[feature('LineString', [[10, 56]])], {}, 'Feature 1 has invalid coordinates'],
  [[], { crs: { properties: { name: 'EPSG:99999' } } }, '99999 is not known'],
  [[], {}, 'neither lines nor points'],
  [[feature('LineString', Array(200_001).fill([1, 2]))], {}, 'over 200000 points'],
])('a file that cannot be drawn says why (%#)', (features, more, problem) => {
  expect(() => read(features, more)).toThrow(problem);
});
