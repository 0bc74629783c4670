import { expect, test } from 'vitest';
import { adviceFor, groupAlarms } from '@/components/alarms/alarm-groups';
import { stepFirst } from '@/components/alarms/next-step';
import { ALARM_PRIORITY } from '@/domain/events/alarms';
import { STANDARD_INSTRUCTIONS } from '@/domain/rulebook/instructions';

const alarm = (crossing, kind, more = {}) => ({
  ...{ crossing, kind, priority: ALARM_PRIORITY[kind], raisedAt: '', acknowledgedBy: null },
  ...{ open: true, active: true, chattering: false, ...more },
});
const seen = { acknowledgedBy: 'operator' };

test('what sounds is listed first, and a known high alarm before a new low one', () => {
  const groups = groupAlarms([
    alarm('5', 'link-lost', seen),
    alarm('4', 'minor-fault'),
    alarm('3', 'major-fault', seen),
    alarm('3', 'fault-lamp'),
    alarm('2', 'link-lost'),
    alarm('1', 'long-closure'),
  ]);
  expect(groups.map(({ key }) => key)).toEqual(['1', '2', '3', '4', '5']);
});

test('a known stor fejl stays above what sounds less, until its trains are told', () => {
  const cut = [alarm('1', 'link-lost'), alarm('2', 'link-lost')];
  const alarms = [...cut, alarm('2', 'major-fault', seen), alarm('3', 'long-closure')];
  const order = (...untold) => groupAlarms(alarms, [cut], new Set(untold)).map(({ key }) => key);
  expect(order('2')).toEqual(['3', '2', 'silence 0']);
  expect(order()).toEqual(['3', 'silence 0', '2']);
});

test('the advice fits what stands now', () => {
  const over = alarm('1', 'major-fault', { active: false });
  expect(adviceFor([over])).toBe('over');
  expect(adviceFor([alarm('1', 'unpermitted-release', { active: false })])).toBe(
    'unpermitted-release',
  );
  expect(adviceFor([over, alarm('1', 'minor-fault')])).toBe('minor-fault');
  expect(adviceFor([alarm('1', 'long-closure'), alarm('1', 'unpermitted-switch')])).toBe(
    'unpermitted-switch',
  );
});

test('each of Ledvogter’s own alarms has a row of its own', () => {
  expect(groupAlarms([alarm(null, 'disk-low'), alarm(null, 'no-desk')])).toHaveLength(2);
});

test('an instruction leads with what to do, and loses no word', () => {
  expect(stepFirst('For the operator: It is dark (§1.5.3). Tell the trains. It may pass.')).toEqual(
    {
      step: 'For the operator: Tell the trains.',
      rest: 'It is dark (§1.5.3). It may pass.',
    },
  );
  expect(stepFirst('Fog. Call 112. A route is locked.', 'Fog. Call 112.')).toEqual({
    step: 'Fog. Call 112.',
    rest: 'A route is locked.',
  });
  const words = (text) => text.trim().split(' ').sort();
  for (const [kind, texts] of Object.entries(STANDARD_INSTRUCTIONS)) {
    const [danish, english] = texts.map((text) => stepFirst(text));
    expect(words(`${danish.step} ${danish.rest}`), kind).toEqual(words(texts[0]));
    // A verb that is known in one language only would lead with different sentences.
    expect(texts[0].startsWith(danish.step), kind).toBe(texts[1].startsWith(english.step));
  }
});
