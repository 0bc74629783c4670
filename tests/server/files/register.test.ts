import fc from 'fast-check';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import writeXlsxFile from 'write-excel-file/node';
import { describeRemark } from '@/domain/basics/remark';
import { demoRegister } from '@/server/demo/register';
import { readLines } from '@/server/files/map/lines';
import { readCells, readRegister, writeRegister } from '@/server/files/register/register-file';
import { aCrossing } from '../../support/samples';

const remarksOf = ({ problems, bad = [] }) => [...problems, ...bad.flatMap((row) => row.problems)];
const inWords = (remarks) => remarks.map((remark) => describeRemark(remark)[1]).join('\n');
const problemsOf = async (content) => inWords(remarksOf(await readRegister(Buffer.from(content))));
async function read(content) {
  const file = await readRegister(Buffer.from(content));
  expect(remarksOf(file)).toEqual([]);
  return file.crossings;
}
const workbook = (...sheets) =>
  writeXlsxFile(sheets.map((data) => ({ data, dateFormat: 'd-mmm' }))).toBuffer();
function withSheetXml(bytes, change) {
  const parts = unzipSync(bytes);
  const name = 'xl/worksheets/sheet1.xml';
  return zipSync({ ...parts, [name]: strToU8(change(strFromU8(parts[name]))) });
}

const CLEAN =
  'id,name,km,lat,lon,on_station,barrier\n226A,Mårslet – øst,11.5,56.2305,10.233,yes,full\n';
const DANISH = [
  ['Nr.', 'Vejnavn', 'Km', 'Breddegrad', 'Længdegrad', 'På station', 'Bomtype', 'Kamera'],
  ['226A', 'Mårslet – øst', '11+500', 56.2305, 10.233, 'Ja', 'Helbomanlæg', '-'],
];

test('a row takes the stated defaults', async () => {
  expect(await read(CLEAN)).toMatchObject([
    {
      ...{
        id: '226a',
        writtenId: '226A',
        name: 'Mårslet – øst',
        line: null,
        km: 11.5,
        lat: 56.2305,
        lon: 10.233,
      },
      ...{
        barrier: 'full',
        tracks: 1,
        controller: 'electronic',
        commands: [],
        ruleBasis: 'letbane',
      },
      ...{ alarmAfterS: 480, staleAfterS: 30, releaseDelayS: 180, notes: null, cameraUrl: null },
    },
  ]);
});

test.each([
  ['a BOM and CRLF', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
  ['Windows-1252', iconv.encode(CLEAN, 'windows-1252')],
  ['UTF-16 with tabs', iconv.encode(CLEAN.replaceAll(',', '\t'), 'utf-16')],
  ['semicolons and decimal commas', CLEAN.replaceAll(',', ';').replaceAll('.', ',')],
  ['a title and empty rows', `Crossings, "2026\n\n${CLEAN},,,,,\n\n`],
  [
    'spaces and capitals',
    CLEAN.replace('on_station', 'On Station').replace('yes', 'JA').replaceAll(',', ' , '),
  ],
  ['Danish words, in another order', DANISH.map((row) => row.toReversed().join(';')).join('\n')],
  [
    'xlsx, with a title and a sheet of notes',
    workbook([['Læs mig']], [['Overkørsler'], [], ...DANISH]),
  ],
  [
    'xlsx formatted to the last row',
    workbook(DANISH).then((bytes) =>
      withSheetXml(bytes, (xml) =>
        xml.replace('</sheetData>', '<row r="1048576"><c r="XFD1048576" s="0"/></row></sheetData>'),
      ),
    ),
  ],
])('a file with %s reads as the clean one', async (_, content) => {
  expect(await read(await content)).toEqual(await read(CLEAN));
});

test.each(['500000;6206079.59', '500.000;6.206.079,59', '500 000,0;6 206 079,59'])(
  'UTM 32N as %s is 56° north, 9° east',
  async (cells) => {
    const [{ lat, lon }] = await read(`nr;navn;Øst (m);Nord (m)\n1;A;${cells}`);
    expect([lat, lon]).toEqual([expect.closeTo(56, 6), 9]);
  },
);

test.each([
  ['alarm_after_s,tracks', '481,2', 'column alarm_after_s: must be at most 480'],
  ['alarm_after_s', '0', 'column alarm_after_s: "0" must be between'],
  ['alarm_after_s', '1.200', 'without a thousands separator'],
  ['release_delay_s', '179', 'column release_delay_s'],
  ['bomtype', 'gate', 'column bomtype: "gate" must be one of half, full, long, none'],
  ['commands', 'activate open', 'column commands'],
  ['camera_url', 'javascript:alert(1)', 'must be an http or https address'],
  ['notes', 'a,b', 'cell 6 has no column'],
  ['notes', 'Ã¸st', 'unreadable characters'],
  ['line', '#I/T', 'is an error from the spreadsheet'],
  ['km', '11+5', 'is ambiguous'],
  ['x,y', '6206079,500000', 'column x: "6206079" must be between'],
  ['x,y', '500000,6206079', 'is another place than lat and lon'],
])('a bad %s is named with its row', async (columns, cells, problem) => {
  const problems = await problemsOf(`id,name,lat,lon,${columns}\n\n1,A,56,10,${cells}`);
  expect(problems).toContain(problem);
  expect(problems).toMatch(/^Row 3[,:] /);
});

test('every problem is told at once', async () => {
  expect(
    (await problemsOf('id,name,lat,lon\n1,A,,10\n1,"B\nb",96,10\nø,C,56,10')).split('\n'),
  ).toEqual([
    'Row 2, column lat: is required',
    'Row 3, column lat: "96" must be between -90 and 90',
    'Row 3, column id: 1 is also on row 2',
    'Row 4, column id: "ø" must be 1–16 letters, digits or "-"',
  ]);
});

test('swapped coordinates get a message, anywhere in the world, and mirrored towns do not', async () => {
  const rows = (...places) =>
    problemsOf(['id,name,lat,lon', ...places.map((place, id) => `${id},A,${place}`)].join('\n'));
  expect(await rows('48.1,11.5', '11.6,48.2', '48.3,11.7')).toBe(
    'Row 3, column lat: latitude 11.6 and longitude 48.2 look swapped',
  );
  expect(await rows('10.2,56.2')).toContain('look swapped');
  expect(await rows('30.0,31.2', '30.1,31.3', '31.2,29.9')).toBe('');
  expect(await rows('56,10', '56.1,10', '-41.3,174.8', '40.7,-74')).toBe('');
});

test.each([
  ['', 'No header'],
  ['id,name\n1,A', 'lacks the column lat, lon'],
  ['id,nr,name,lat,lon\n1,1,A,56,10', 'column nr: means the same as id'],
  ['id,name,lat,lon\n', 'no crossings'],
  ['id,name,lat,lon\n1,A,6206079,500000', 'name the columns utm_x and utm_y'],
  ['id,name,lat,lon\n\n1,"A,56,10', 'a quote on row 3'],
  [`id,name,lat,lon\n${'1,A,56,10\n'.repeat(25_001)}`, 'the limit is 25000'],
  [iconv.encode('id,name,lat,lon\n1,Вокзал,56,10', 'windows-1251'), 'Line 2 is neither UTF-8 nor'],
  [Buffer.concat([Buffer.from(CLEAN), Buffer.from([0xff])]), 'Line 2 is neither UTF-8 nor'],
  [Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'an old xls file'],
  [workbook(DANISH, DANISH), 'More than one sheet'],
  [
    workbook([DANISH[0], DANISH[1].with(2, new Date(0))]),
    'Row 2, column Km: the spreadsheet has made the cell a date',
  ],
  [
    workbook(DANISH).then((bytes) =>
      withSheetXml(bytes, (xml) =>
        xml.replace(/<c r="C2".*?<\/c>/, '<c r="C2" t="e"><v>#N/A</v></c>'),
      ),
    ),
    'is an error from',
  ],
  [
    workbook(DANISH).then((bytes) =>
      withSheetXml(bytes, (xml) => xml.replace('r="G2"', 'r="XFD2"')),
    ),
    'too far out',
  ],
  [
    workbook(DANISH).then((bytes) => withSheetXml(bytes, (xml) => xml + ' '.repeat(53e6))),
    'over 50 MB',
  ],
  [workbook(DANISH).then((bytes) => bytes.subarray(0, 900)), 'not a whole xlsx file'],
])('a file that is no register is refused (%#)', async (content, problem) => {
  expect(await problemsOf(await content)).toContain(problem);
});

test('unknown columns and commands against the rulebook are warned of', async () => {
  const { warnings } = await readRegister(
    Buffer.from(
      'id,name,lat,lon,commands,Tid 1 (min),\n1,A,56,10,deactivate deactivate-delayed same-closure-on,4,x',
    ),
  );
  expect(inWords(warnings)).toMatch(
    /^.*kept as extra columns: Tid 1 \(min\)\n.*left out: #7\n.*§1\.6\.3\.1.*\n.*§5\.2\.4\.2.*\n.*§7\.1\.3.*$/,
  );
});

test('an export reads back the same, and holds no formula', async () => {
  const awkward = aCrossing({
    id: 'x',
    writtenId: 'X',
    name: '=1+1',
    line: "'@a",
    km: -0.5,
    notes: 'One, "two"\nthree',
  });
  const crossings = [...demoRegister(readLines()), awkward];
  for (const separator of ['comma', 'semicolon'])
    expect(await read(writeRegister(crossings, separator))).toEqual(crossings);
  expect(writeRegister([awkward])).toContain("x,'=1+1,");
});

const text = fc.oneof(
  fc.string({ unit: 'grapheme' }),
  fc.string({ unit: fc.constantFrom(...'\'"=+-@;,|\t\n\r \u00a0\u200baå#') }),
);

test('whatever a form can save, an export and an import leave unchanged', async () => {
  const cells = fc.record({
    ...{ name: text, line: text, notes: text, gateway_id: text },
    km: fc.double({ min: -10_000, max: 10_000, noNaN: true }).map(String),
  });
  await fc.assert(
    fc.asyncProperty(cells, fc.constantFrom('comma', 'semicolon'), async (given, separator) => {
      const { crossings, problems } = readCells(given, aCrossing());
      fc.pre(problems.length === 0);
      expect(await read(writeRegister(crossings, separator))).toEqual(crossings);
    }),
    { seed: 210, numRuns: 500 },
  );
});

test('a damaged file gives crossings or problems, and never a crash', async () => {
  const samples = [
    Buffer.from(CLEAN),
    await workbook(DANISH),
    Buffer.from(zipSync(unzipSync(await workbook(DANISH)), { level: 0 })),
  ];
  const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 6 });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...samples), damage, async (sample, changes) => {
      const bytes = Buffer.from(sample);
      for (const [at, value] of changes) bytes[at % bytes.length] = value;
      const file = await readRegister(bytes);
      const [{ crossings }, problems] = [file, remarksOf(file)];
      expect(
        problems.length > 0 ||
          crossings.every(({ id, name, lat }) => id && name && Math.abs(lat) <= 90),
      ).toBe(true);
      expect(problems.length + crossings.length).toBeGreaterThan(0);
    }),
    { seed: 210, numRuns: 400 },
  );
});
