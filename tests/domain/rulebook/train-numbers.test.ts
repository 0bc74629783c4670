import { expect, test } from 'vitest';
import { AARHUS, NEUTRAL, trainNumbersAt } from '@/domain/rulebook/rule-set';
import { isForm, readTrainNumber, splitForms } from '@/domain/rulebook/train-numbers';
import { tellingOf } from '@/domain/timetable/told';

test.each([
  ['11001', '11001'],
  ['13999', '13999'],
  ['412034', '12034'],
  [' 4 12034 ', '12034'],
  ['11000', null],
  ['14000', null],
  ['41203', null],
  ['512034', null],
  ['012034', null],
  ['12E03', null],
  ['2K45', null],
])('in Aarhus, %j reads as %j', (typed, number) =>
  expect(readTrainNumber(typed, AARHUS.trainNumbers)).toBe(number),
);

test.each([
  ['2k45', '2K45'],
  ['3041', '3041'],
  ['412034', '412034'],
  [' IC  2012 ', 'IC 2012'],
  ['Ø1-2/3', 'Ø1-2/3'],
  [' ', null],
  ['=1+1', null],
  ['1'.repeat(21), null],
])('the neutral set reads %j as %j', (typed, number) =>
  expect(readTrainNumber(typed, NEUTRAL.trainNumbers)).toBe(number),
);

test('a number must have one of the forms, and keeps a digit that only looks like the radio’s', () => {
  const numbers = { forms: ['#@##', 'ic###', '1-999'], radioPrefix: '2' };
  const read = (typed) => readTrainNumber(typed, numbers);
  expect(['2k45', 'IC 123', '7', '234', '2345', '22K45'].map(read)).toEqual(
    '2K45 IC123 7 234 345 2K45'.split(' '),
  );
  expect(['KK45', '3K456', 'RE123', '0', '1000', '2'.repeat(5)].map(read)).toEqual(
    Array(6).fill(null),
  );
});

test('a form is never a regular expression', () =>
  expect(['(a+)+$', '\\d{4}', '#*', '', '9-1', '#'.repeat(21)].filter(isForm)).toEqual([]));

test('until a set is chosen, Aarhus’s range holds only around Aarhus', () => {
  const [grenaa, manchester] = [
    { lat: 56.41, lon: 10.88 },
    { lat: 53.48, lon: -2.24 },
  ];
  const read = (place, chosen) =>
    ['2K45', '3041', '412034'].map((typed) =>
      readTrainNumber(typed, trainNumbersAt(place, chosen)),
    );
  expect(read(grenaa, null)).toEqual([null, null, '12034']);
  expect(read(manchester, null)).toEqual(['2K45', '3041', '12034']);
  expect(read(manchester, AARHUS)).toEqual([null, null, '12034']);
  expect(read(grenaa, NEUTRAL)).toEqual(['2K45', '3041', '412034']);
});

test('a typed number tells the timetable’s train, however that spaces it', () => {
  const told = [{ train: 'RE7', at: 0 }];
  const tellingFor = (trainNumber) => tellingOf({ run: 'r', trainNumber, dueAt: 0 }, told);
  expect(['Re 7', 'RE 70', null].map(tellingFor)).toEqual([told[0], undefined, undefined]);
});

test.each([
  ['100-999 1000-1999', ['100-999', '1000-1999']],
  ['100 – 999; #@## ####,', ['100-999', '#@##', '####']],
  ['RE ###, 12 34', ['RE###', '12', '34']],
])('%j is the forms %j', (typed, forms) => expect(splitForms(typed)).toEqual(forms));
