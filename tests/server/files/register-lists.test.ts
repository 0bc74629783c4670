/** Lists as other railways keep them. The rows are made up. */
import { expect, test } from 'vitest';
import { describeRemark } from '@/domain/basics/remark';
import { NO_MAPPING } from '@/domain/crossing/register';
import { AARHUS } from '@/domain/rulebook/rule-set';
import { planImport } from '@/server/files/register/plan';
import { readRegister } from '@/server/files/register/register-file';
import { aCrossing } from '../../support/samples';

const inWords = (remarks) => remarks.map((remark) => describeRemark(remark)[1]).join('\n');
const fileOf = (text, mapping = {}) =>
  readRegister(Buffer.from(text), { ...NO_MAPPING, ...mapping });
const plan = (file, register = [], choices = {}, retired = []) =>
  planImport(file, { register, retired, profiles: new Map(), rules: AARHUS }, choices);
const problemsOf = async (text, mapping = {}) =>
  inWords(plan(await fileOf(text, mapping)).preview.problems);
async function only(text, mapping = {}) {
  expect(await problemsOf(text, mapping)).toBe('');
  return (await fileOf(text, mapping)).crossings[0];
}
const near = (lat, lon, digits = 5) => ({
  lat: expect.closeTo(lat, digits),
  lon: expect.closeTo(lon, digits),
});

const FRENCH = `\ufeffID_PN;Libellé;Code ligne;PK;geo
900001;PN 7;123000;12+040;47.5, -0.25
900002;;123000;000-250;47.51, -0.26`;
const GERMAN = `STRECKE_NR;RICHTUNG;KM_I;KM_L;BEZEICHNUNG;GEOGR_BREITE;GEOGR_LAENGE
9990;0;101230045;12,3 + 45;Bü Mühlenweg;53,5;9,25
9990;0;99939991;-0,6 + -9;Bü Am Hafen;53,4;9,2`;
const BRITISH = `Crossings of the test railway

Crossing ID,Unique Name,Route,ELR,Mileage,Type,Easting,Northing
LC01,Moss Lane,North,TST,12m 40ch,Lights,384600,398100
LC02,Mill Road,North,TST,13.25,Barriers,385600,399100
LC03,Pit Lane,South,TSS,1m 880y,Footpath,386600,397100`;

test.each([
  [FRENCH, { id: '900001', name: 'PN 7', line: '123000', km: 12.04, lat: 47.5, lon: -0.25 }],
  [
    GERMAN,
    { id: '9990-101230045', name: 'Bü Mühlenweg', line: '9990', km: 12.345, lat: 53.5, lon: 9.25 },
  ],
  ['Nr;Navn;X;Y\n1.0;A;10,2;56,1', { id: '1', lat: 56.1, lon: 10.2 }],
])('the guess reads a list unedited (%#)', async (text, first) => {
  const { crossings, reading } = await readRegister(Buffer.from(text), { remembered: {} });
  expect([crossings[0], reading.origin]).toMatchObject([first, 'guessed']);
  expect((await fileOf(text, reading.mapping)).crossings).toEqual(crossings);
});

test('without being asked to, it only suggests', async () => {
  const { problems, suggestion } = await fileOf(FRENCH);
  expect(inWords(problems)).toBe('Row 1: the header lacks the column id, name, lat, lon');
  expect(suggestion).toEqual(expect.arrayContaining(['id=ID_PN', 'name=Libellé', 'position=geo']));
});

test('a British list is narrowed, and read from its grid and its miles', async () => {
  const column = ['id=crossing id', 'name=Unique Name', 'line=ELR'];
  expect(await problemsOf(BRITISH, { column })).toMatch(
    /^The numbers in Easting, Northing do not fit UTM 32N.*EPSG code[^\n]*$/,
  );
  const where = ['Route=north', 'Type=Lights', 'Type=Footpath'];
  const { crossings, warnings } = await fileOf(BRITISH, {
    column,
    where,
    set: ['barrier=none'],
    grid: 'EPSG:27700',
  });
  expect(crossings).toMatchObject([
    {
      id: 'lc01',
      writtenId: 'LC01',
      line: 'TST',
      km: 20.1168,
      barrier: 'none',
      ...near(53.4795, -2.2335, 3),
    },
  ]);
  expect(inWords(warnings)).toMatch(
    /extra columns: Route, Type\nColumn Mileage: is read as decimal miles/,
  );
});

test('a grid gives the place that its keeper publishes', async () => {
  // The Ordnance Survey's worked example, Caister water tower, at 52°39'28.72"N 1°42'57.79"E in ETRS89.
  const tower = near(52.657978, 1.716052, 3.8);
  expect(
    await only('id,name,x (EPSG:27700),y (EPSG:27700)\n1,A,651409.903,313177.270'),
  ).toMatchObject(tower);
  expect(await only('id,name,position\n1,A,TG 51409 13177')).toMatchObject(tower);
  expect(
    await only('id;name;position\n1;A;POINT (651409.9 313177.3)', { grid: '27700' }),
  ).toMatchObject(tower);
  // Lambert-93's origin.
  expect(await only('id,name,x,y\n1,A,700000,6600000', { grid: '2154' })).toMatchObject(
    near(46.5, 3),
  );
  expect(await only('id,name,x,y\n1,A,3.0,46.5', { grid: '4326' })).toMatchObject(near(46.5, 3));
});

test.each([
  '48.51, -2.255',
  '48.51,-2.255',
  '(48.51 -2.255)',
  '48,51; -2,255',
  '48,51 -2,255',
  '48,51,-2,255',
  `48°30'36"N 2°15'18"W`,
  '48° 30′ 36,0″ N, 2° 15′ 18″ V',
  `W 002° 15.3' N 48° 30.6'`,
  '48 30 36 N 2 15 18 W',
  '48:30:36 -2:15:18',
  '48d30m36sN 2d15m18sW',
  '48.51N2.255W',
  'POINT(-2.255 48.51)',
  '{"type": "Point", "coordinates": [-2.255, 48.51]}',
])('the position %s', async (cell) => {
  expect(await only(`id\tname\tposition\n1\tA\t${cell}`)).toMatchObject(near(48.51, -2.255));
});

test.each([
  ['km', '243+710', 243.71],
  ['km', 'PK 000-250', -0.25],
  ['km', '173,1 + 13', 173.113],
  ['km', '-0,6 + -9', -0.609],
  ['km', '10 mi', 16.09344],
  ['km', '10m 40ch', 16.898112],
  ['km', '10 miles 880 yds', 16.898112],
  ['Distance (miles)', '10.5', 16.898112],
])('%s %s is km %s', async (header, cell, km) => {
  const text = `id;name;lat;lon;${header}\n1;A;56;10;${cell}`;
  expect(await only(text, { column: [`km=${header}`] })).toMatchObject({ km });
});

test('miles and chains can stand in a column each', async () => {
  expect(await only('id,name,lat,lon,Miles,Chains\n1,A,53,-2,10,40')).toMatchObject({
    km: 16.898112,
  });
});

test.each([
  ["id;lat;lon\n1;48°61';2", {}, '60 or more minutes'],
  ['id;lat;lon\n1;48 E;2', {}, 'either N, S or a sign'],
  ['id;lat;lon\n1;48;2 O', {}, 'either E, W or a sign'],
  ['id;lat;lon\n1;-48 S;2', {}, 'either N, S or a sign'],
  ['id;position\n1;48,51', {}, 'must be a latitude and a longitude'],
  ['id;position\n1;48 30 2 15', {}, 'must be a latitude and a longitude'],
  ['id;lat;lon;km\n1;48;2;12 m', {}, 'must be a number'],
  ['id;lat;lon;km\n1;48;2;12m 90ch', {}, 'more than a mile'],
  ['id;lat;lon\n1;20;2\n2;21;2\nTotal;41;4', {}, 'Row 4, column id: looks like a total'],
  ['id;x;y\n1;1;2', { grid: 'EPSG:1' }, 'The grid EPSG:1 is not known'],
  ['id;x;y\n1;90000000;2', { grid: '27700' }, 'lies outside EPSG:27700'],
  [FRENCH, { column: ['id=Number'] }, 'no column "Number". It has ID_PN, Libellé'],
  [FRENCH, { column: ['colour=PK'] }, 'no field "colour"'],
  [FRENCH, { column: ['km=PK', 'km=geo'] }, 'can be read from one column only'],
  [FRENCH, { where: ['PK=1'] }, 'No row has PK=1'],
])('what cannot be read is named (%#)', async (text, mapping, problem) => {
  expect(await problemsOf(text, mapping)).toContain(problem);
});

test('an id of two columns, and a missing name, which is told', async () => {
  for (const id of [['id=Code ligne+ID_PN'], ['id=Code ligne', 'id=ID_PN']]) {
    const column = [...id, 'name=Libellé', 'position=geo', 'km=PK', 'line=Code ligne'];
    const { crossings, warnings } = await fileOf(FRENCH, { column });
    expect(crossings[1]).toMatchObject({ id: '123000-900002', name: '123000 km -0.25' });
    expect(inWords(warnings)).toBe('Row 3: no name, so the line and km or the number is used');
  }
});

test('a column that was passed over stays so where the register’s own says the same', async () => {
  const text = 'id,name,km,lat,lon,position,miles\n1,A,2,56,10,north of the station,far';
  expect(await only(text)).toMatchObject({ km: 2, lat: 56 });
});

const REGISTER = ['1', '2', '3'].map((id) => aCrossing({ id, gateway: null, tracks: 2 }));
const idsOf = (crossings) => crossings.map(({ id }) => id);

test('bad rows stop the import or are left out, and their crossings are not retired', async () => {
  const file = await fileOf('id,name,lat,lon\n1,A,56,10\n2,B,north,10\n,C,56,10\n1,D,56,10');
  expect(plan(file, REGISTER)).toMatchObject({ saved: [], retiring: [], preview: { badRows: 3 } });
  const { saved, retiring, preview } = plan(file, REGISTER, { skipBadRows: true });
  expect([idsOf(saved), idsOf(retiring), preview.problems]).toEqual([['1'], ['3'], []]);
  expect(preview.skipped.map(({ row }) => row)).toEqual([3, 4, 5]);
  const allBad = await fileOf('id,name,lat,lon\n9,B,north,10');
  expect(plan(allBad, REGISTER, { skipBadRows: true }).retiring).toEqual([]);
});

test('adding retires nothing, and keeps what the file does not speak of', async () => {
  const { saved, retiring } = plan(
    await fileOf('id,name,lat,lon\n1,A,56,10\n4,D,56,10'),
    REGISTER,
    { add: true },
  );
  expect([saved, retiring]).toMatchObject([
    [
      { name: 'A', tracks: 2 },
      { id: '4', tracks: 1 },
    ],
    [],
  ]);
  const slow = await fileOf('id,name,lat,lon,alarm_after_s\n1,A,56,10,600');
  expect(inWords(plan(slow, REGISTER, { add: true }).preview.problems)).toContain('at most 480');
});

test('only a crossing that was never in service can come in as not in service', async () => {
  const file = await fileOf('id,name,lat,lon\n1,A,56,10\n2,B,56,10\n3,C,56,10');
  const { saved } = plan(file, [REGISTER[0]], { notInService: true }, [REGISTER[1]]);
  expect(saved.map(({ inService }) => inService)).toEqual([true, true, false]);
  expect(plan(file).saved.map(({ inService }) => inService)).toEqual([true, true, true]);
});
