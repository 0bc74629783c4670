import { expect, test } from 'vitest';
import { OPEN } from '../../support/samples';
import { Timeline } from '../../support/timeline';

function lapsing(times, seconds) {
  const line = new Timeline().report(OPEN);
  for (let each = 0; each < times; each++)
    line.hear({ kind: 'missed', count: null }).silence(seconds).report(OPEN).pass(5);
  return line;
}

test('a crossing that is often unknown, each time too briefly for link-lost, has an alarm until it is steady', () => {
  const line = lapsing(3, 4);
  expect(line.active).toEqual(['link-unstable']);
  expect(line.pass(310).active).toEqual([]);
});

test('one lapse, or a few blinks, are no alarm', () => {
  expect([lapsing(1, 20).open, lapsing(5, 0.5).open]).toEqual([[], []]);
});
