/** An import takes nothing away in silence, and reads lists as they are published. The rows are made up. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import writeXlsxFile from 'write-excel-file/node';
import { describeRemark } from '@/domain/basics/remark';
import { NO_MAPPING } from '@/domain/crossing/register';
import { edited } from '@/domain/rulebook/editing';
import { AARHUS } from '@/domain/rulebook/rule-set';
import { planImport, writesOf } from '@/server/files/register/plan';
import {
  cellsOf,
  readCells,
  readRegister,
  writeRegister,
} from '@/server/files/register/register-file';
import { aCrossing } from '../../support/samples';

const inWords = (remarks) => remarks.map((remark) => describeRemark(remark)[1]).join('\n');
const planOf = (file, register, rules = AARHUS) =>
  planImport(file, { register, retired: [], profiles: new Map(), rules }, {});
const plan = async (content, register = [], mapping = {}, rules = AARHUS) =>
  planOf(
    await readRegister(Buffer.from(content), { ...NO_MAPPING, ...mapping }, rules),
    register,
    rules,
  );
const problemsOf = async (...given) => inWords((await plan(...given)).preview.problems);

const SET_UP = aCrossing({
  ...{ line: 'L1', km: 3, barrier: 'full', tracks: 2, notes: 'Ring the farm', staleAfterS: 90 },
  ...{ gateway: 'io', gatewayId: 'box', extra: { asset_no: 'A-1', owner: 'County' } },
});

test('whichever columns a file has, the others are kept', async () => {
  const cells = cellsOf(SET_UP);
  const optional = Object.keys(cells).filter(
    (name) => !['id', 'name', 'lat', 'lon'].includes(name),
  );
  await fc.assert(
    fc.asyncProperty(fc.subarray(optional), async (chosen) => {
      const header = ['id', 'name', 'lat', 'lon', ...chosen];
      const row = header.map((name) => (name === 'name' ? 'Mended' : cells[name]));
      const { saved, preview } = await plan(`${header.join()}\n${row.join()}`, [SET_UP]);
      expect([saved, preview.losses]).toEqual([[{ ...SET_UP, name: 'Mended' }], []]);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('each loss is told in words, and its old value is journalled', async () => {
  const planned = await plan(
    'id,name,lat,lon,barrier,commands,gateway,owner\n210,Lystrup vest,56.2305,10.233,,activate,,',
    [SET_UP, aCrossing({ id: '7', name: 'Mill Road' })],
  );
  expect(inWords(planned.preview.losses).split('\n')).toEqual([
    'Not in the file, so retired and no longer watched: 7 Mill Road',
    'Column barrier: these lose their value: 210 (full)',
    'Column commands: these lose their value: 210 (activate deactivate-delayed)',
    'Column gateway: these lose their value: 210 (io)',
    'Column owner: these lose their value: 210 (County)',
  ]);
  expect(planned.saved[0].extra).toEqual({ asset_no: 'A-1' });
  expect(writesOf(planned).actions[0].cells['210']).toContainEqual({
    column: 'gateway',
    from: 'io',
    to: '',
  });
});

test('a list’s own columns come back from an export, whatever they are called', async () => {
  const { saved } = await plan(
    'ref,id,name,lat,lon,__proto__,constructor,=sum\n1,GIS-9,A,56,10,x,,=1+1\n2,,B,56,10,,y,',
    [],
    { column: ['id=ref'] },
  );
  expect(Object.entries(saved[0].extra)).toEqual([
    ['id (extra)', 'GIS-9'],
    ['__proto__', 'x'],
    ['=sum', '=1+1'],
  ]);
  const exported = writeRegister(saved);
  expect(exported).not.toMatch(/,=/);
  expect((await plan(exported)).saved).toEqual(saved);
  expect((await plan(exported, saved)).saved).toEqual([]);
});

test('they can be chosen, have a limit, and come of no misspelt field in a form', async () => {
  const text = `id,name,lat,lon,owner,phone,story\n1,A,56,10,County,123,${'x'.repeat(501)}`;
  expect((await plan(text, [], { column: ['extra=owner'] })).saved[0].extra).toEqual({
    owner: 'County',
  });
  expect(inWords((await plan(text)).preview.warnings)).toMatch(/left out, since .*: story$/);
  const form = readCells({ barier: 'none', owner: 'State' }, SET_UP);
  expect(form.crossings[0].extra).toEqual({ asset_no: 'A-1', owner: 'State' });
  const dated = [
    ['id', 'name', 'lat', 'lon', 'built'],
    [1, 'A', 56, 10, new Date('2020-05-11')],
  ];
  const workbook = await writeXlsxFile([{ data: dated, dateFormat: 'd-mmm' }]).toBuffer();
  expect((await plan(workbook)).saved[0].extra).toEqual({ built: '2020-05-11' });
});

test('the words of a column are asked for, and then understood', async () => {
  const text =
    'id;name;lat;lon;soort\n1;A;52;5;met halve slagbomen\n2;B;52;5;Zonder  slagbomen\n3;C;52;5;';
  const column = ['barrier=soort'];
  expect((await plan(text, [], { column })).preview.reading.unknownWords).toEqual([
    { field: 'barrier', word: 'met halve slagbomen' },
    { field: 'barrier', word: 'Zonder  slagbomen' },
  ]);
  const value = [
    'barrier:met halve slagbomen=half',
    'barrier:zonder slagbomen=none',
    'barrier:=full',
  ];
  const { saved } = await plan(text, [], { column, value });
  expect(saved.map(({ barrier }) => barrier)).toEqual(['half', 'none', 'full']);
  expect(await problemsOf(text, [], { column, value: ['barrier:x=geen'] })).toMatch(
    /x=geen: must be one of/,
  );
  expect(await problemsOf(text, [], { value })).toContain('no column is read as that field');
});

test('a distance whose unit the positions contradict is warned of', async () => {
  const list = (first, second) =>
    `id,name,line,lat,lon,post\n1,A,L,52,5,${first}\n2,B,L,52.0054,5,${second}`;
  const read = async (text, field) => {
    const { saved, preview } = await plan(text, [], {
      column: [`${field}=post`],
      set: ['barrier=half'],
    });
    return [saved.map(({ km }) => km), inWords(preview.warnings)];
  };
  expect(await read(list(789.4, 1387), 'km')).toEqual([
    [789.4, 1387],
    expect.stringContaining('looks like metres'),
  ]);
  expect(await read(list(789.4, '1 387'), 'metres')).toEqual([[0.7894, 1.387], '']);
  expect((await read(list(1, 1.37), 'km'))[1]).toContain('does not fit the positions');
  expect(await problemsOf(list(789, '1.387'), [], { column: ['metres=post'] })).toContain(
    'is ambiguous',
  );
});

const point = (coordinates, properties, id = undefined) => ({
  ...{ type: 'Feature', id, properties },
  geometry: { type: 'Point', coordinates },
});
const collection = (features, more = {}) =>
  JSON.stringify({ type: 'FeatureCollection', ...more, features }, null, 1);

test('GeoJSON points are read in their own grid, and other shapes are bad rows', async () => {
  const { saved } = await plan(
    collection([point([10.2, 56.1, 30], { name: 'A', x: 1, tracks: 2 }, 7)]),
  );
  expect(saved).toMatchObject([{ id: '7', name: 'A', lat: 56.1, lon: 10.2, tracks: 2 }]);
  const crs = { properties: { name: 'urn:ogc:def:crs:EPSG::2154' } };
  expect(
    (await plan(collection([point([700000, 6600000], { id: 1, name: 'A' })], { crs }))).saved,
  ).toMatchObject([{ lat: expect.closeTo(46.5), lon: expect.closeTo(3) }]);
  const line = { properties: { id: 1, name: 'A' }, geometry: { type: 'LineString' } };
  expect(await problemsOf(collection([line]))).toContain('Row 1, column position: "LineString"');
});

test.each([
  ['id,name,lat,lon\n1,A\0,56,10', 'Line 2 has a NUL byte'],
  ['{"type":"FeatureCollection","features":[', 'not a whole GeoJSON FeatureCollection'],
  [`id,name,lat,lon\n1${','.repeat(2000)}x`, 'too large at row 2'],
  ['id,name,lat,lon,coupled_with\n1,A,56,10,1', '1 cannot be coupled with itself'],
  [
    'id,name,lat,lon,coupled_with\n1,A,56,10,2 9\n2,B,56,10,1',
    '1 names 9, which is not in the register',
  ],
])('what is refused is named (%#)', async (text, problem) => {
  expect(await problemsOf(text)).toContain(problem);
});

test('what an earlier release let in bars neither a new name nor the register’s own export', async () => {
  const rules = edited(AARHUS, { limits: { doubleTrackAlarmAfterS: 300 } });
  const old = aCrossing({ tracks: 2, alarmAfterS: 480, coupledWith: ['210', '999'] });
  const renamed = planOf(readCells({ name: 'New' }, old, rules), [old], rules);
  expect(renamed.saved).toMatchObject([{ name: 'New', alarmAfterS: 300 }]);
  expect(await problemsOf(writeRegister([old], 'comma', rules), [], {}, rules)).toBe('');
});
