import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { demoRegister } from '@/server/demo/register';
import { readLines } from '@/server/geo/lines';
import { readRegister, writeRegister } from '@/server/register/register-file';
import { aCrossing } from '../support/samples';

const read = (content) => readRegister(Buffer.from(content)).crossings;
const CLEAN = 'id,name,km,lat,lon,on_station\n226A,Mårslet – øst,11.5,56.2305,10.233,yes\n';

test('a row takes the stated defaults', () => {
  expect(read(CLEAN)).toMatchObject([
    {
      ...{ id: '226a', name: 'Mårslet – øst', line: null, km: 11.5, lat: 56.2305, lon: 10.233 },
      ...{
        barrier: 'half',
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
])('a file with %s reads as the clean one', (_, content) => {
  expect(read(content)).toEqual(read(CLEAN));
});

test.each([
  ['alarm_after_s,tracks', '481,2', 'column alarm_after_s: must be at most 480'],
  ['alarm_after_s', '0', 'column alarm_after_s: "0" must be between'],
  ['alarm_after_s', '1.200', 'without a thousands separator'],
  ['release_delay_s', '179', 'column release_delay_s'],
  ['barrier', 'none', 'must be one of half, full, long'],
  ['commands', 'activate open', 'column commands'],
  ['camera_url', 'javascript:alert(1)', 'must be an http or https address'],
  ['notes', 'a,b', 'cell 6: there is no such column'],
])('a bad %s is named with its row', (columns, cells, problem) => {
  const file = `id,name,lat,lon,${columns}\n\n1,A,56,10,${cells}`;
  expect(() => read(file)).toThrow(problem);
  expect(() => read(file)).toThrow('Row 3, ');
});

test('every problem is told at once', () => {
  expect(() => read('id,name,lat,lon\n1,,56,10\n1,B,96,10\nø,C,56,10')).toThrow(
    [
      'Row 2, column name: is required',
      'Row 3, column lat: "96" must be between -90 and 90',
      'Row 3, column id: 1 is also on row 2',
      'Row 4, column id: "ø" must be 1–16 letters, digits or "-"',
    ].join('\n'),
  );
});

test.each([
  ['', 'No header'],
  ['id,name\n1,A', 'lacks the column lat, lon'],
  ['id,name,lat,lon\n', 'no crossings'],
  ['id,name,lat,lon\n1,"A,56,10', 'not valid CSV'],
  [`id,name,lat,lon\n${'1,A,56,10\n'.repeat(10_001)}`, 'the limit is 10000'],
])('a file that is no register is refused (%#)', (content, problem) => {
  expect(() => read(content)).toThrow(problem);
});

test('an export reads back the same, and holds no formula', () => {
  const awkward = aCrossing({
    id: 'x',
    name: '=1+1',
    line: "'@a",
    km: -0.5,
    notes: 'One, "two"\nthree',
  });
  const crossings = [...demoRegister(readLines()), awkward];
  expect(read(writeRegister(crossings))).toEqual(crossings);
  expect(writeRegister([awkward])).toContain("x,'=1+1,");
});
