import { describe, expect, test } from 'vitest';
import { COMMAND_TYPES } from '@/domain/crossing/command-types';
import { cancelCommand, interruptCommand } from '@/domain/supervision/rules/commands';
import { CLOSING, COUNTING_DOWN, OPEN, SECURED } from '../../support/samples';
import { Timeline } from '../../support/timeline';

const stuck = (traits = {}) => new Timeline(traits).report(SECURED).silence(1);
const counting = () => stuck().execute('deactivate-delayed').report(COUNTING_DOWN);
const STATION = { commands: [...COMMAND_TYPES], onStation: true, barrier: 'full' };

describe('slukning med tidsforsinkelse (§1.6.3.1)', () => {
  test('is completed only by a status that shows the barriers up', () => {
    const line = counting()
      .pass(180)
      .report({ ...CLOSING, activated: false });
    expect(line.command.state).toBe('accepted');
    expect(
      line
        .pass(8)
        .report(OPEN)
        .command.steps.map(({ state }) => state),
    ).toEqual(['requested', 'selected', 'confirmed', 'accepted', 'completed']);
    expect(line.open).toEqual([]);
  });

  test.each([
    ['route-locked', { ...SECURED, routeLocked: true }],
    ['occupied', { ...SECURED, occupied: true }],
    ['interlocks-unknown', { ...SECURED, routeLocked: undefined }],
    ['interlocks-unknown', { ...SECURED, occupied: undefined }],
    ['not-activated', OPEN],
    ['local-control', { ...SECURED, mainSwitch: 'no-barriers' }],
    ['local-control', { ...SECURED, barrierSwitch: 'down' }],
    ['local-control', { ...CLOSING, serviceSwitch: true }],
  ])('is refused with %s at either step, with no alarm', (cause, signals) => {
    const atSelect = new Timeline().report(signals).request('deactivate-delayed');
    const atConfirm = stuck().request('deactivate-delayed').reply('select').report(signals);
    for (const line of [atSelect, atConfirm]) {
      expect(line.command).toMatchObject({ state: 'refused', cause });
      expect(line.record.command).toBeNull();
      expect(line.open).not.toContain('command-failed');
    }
  });

  test('is aborted by a route locked meanwhile, which is an alarm', () => {
    const line = counting()
      .pass(100)
      .report({ ...SECURED, routeLocked: true })
      .pass(2);
    expect(line.command).toMatchObject({ state: 'aborted', cause: 'route-locked' });
    expect(line.active).toEqual(['command-failed']);
    expect(line.acknowledge('command-failed').open).toEqual([]);
  });

  test.each([5, 170])('is a high alarm if the road opens after only %i s of 180', (seconds) => {
    const line = counting().pass(seconds).report(OPEN);
    expect(line.command).toMatchObject({ state: 'aborted', cause: 'opened-early' });
    expect(line.alarm('opened-early').priority).toBe('high');
  });

  test('is not opened early by a train that passes', () => {
    const passing = counting()
      .pass(20)
      .report({ ...COUNTING_DOWN, occupied: true });
    const line = passing.pass(10).report(CLOSING).pass(8).report(OPEN);
    expect(line.command.state).toBe('completed');
    expect(line.open).not.toContain('opened-early');
  });

  test('is aborted when the crossing is secured again', () => {
    expect(counting().pass(50).report(SECURED).pass(2).command).toMatchObject({
      state: 'aborted',
      cause: 'secured-again',
    });
  });

  test('waits for as long as a train is on the crossing', () => {
    const line = counting()
      .report({ ...COUNTING_DOWN, occupied: true })
      .pass(400);
    expect(line.report(COUNTING_DOWN).pass(15).report(OPEN).command.state).toBe('completed');
  });

  test('has an unknown outcome if the barriers never rise', () => {
    const line = counting().pass(240);
    expect(line.command.state).toBe('accepted');
    expect(line.pass(1).command).toMatchObject({ state: 'unknown', cause: 'no-effect' });
    expect(line.active).toEqual(['command-failed']);
  });
});

describe('every command', () => {
  test('is refused if not offered, without contact, or while the journal fails', () => {
    expect(stuck({ commands: [] }).request('activate').command.cause).toBe('not-offered');
    expect(stuck().silence(30).request('activate').command.cause).toBe('no-contact');
    expect(Object.assign(stuck(), { journalFailing: true }).request('activate').command.cause).toBe(
      'journal-failing',
    );
  });

  test('is refused while another is under way, which goes on', () => {
    const line = counting().request('activate', 'c2');
    expect(line.command).toMatchObject({ id: 'c2', cause: 'busy' });
    expect(line.record.command).toMatchObject({ id: 'c1', state: 'accepted' });
  });

  test('is confirmed only by who selected it, with the right number, once', () => {
    const line = stuck({ id: '226a' }).request('deactivate-delayed');
    expect(() => line.confirm()).toThrow('awaits no confirmation');
    line.reply('select');
    expect(() => line.confirm('someone-else')).toThrow('Only supervisor');
    expect(() => line.confirm('supervisor', '226')).toThrow('not the selected crossing');
    expect(line.confirm('supervisor', ' 226A ').command.state).toBe('confirmed');
    expect(() => line.confirm()).toThrow('awaits no confirmation');
  });

  test('expires unconfirmed after 30 s, and can be cancelled', () => {
    const selected = () => stuck().request('activate').reply('select');
    expect(selected().pass(30).command.state).toBe('selected');
    expect(selected().pass(30.001).command.state).toBe('expired');
    expect(selected().apply(cancelCommand('c1', 'supervisor')).command.state).toBe('cancelled');
  });

  test('an unanswered select is harmless, and an unanswered execute is unknown', () => {
    const select = stuck().request('activate').silence(5.001);
    expect([select.command.state, select.open]).toEqual(['expired', []]);
    const execute = stuck().request('activate').reply('select').confirm().silence(5.001);
    expect([execute.command.state, execute.open]).toEqual(['unknown', ['command-failed']]);
  });

  test('an execute that the crossing refuses is an alarm', () => {
    const line = stuck().request('activate').reply('select').confirm();
    line.reply('execute', { ok: false, reason: 'local-control' });
    expect([line.command.cause, line.active]).toEqual(['local-control', ['command-failed']]);
  });

  test('an answer that nothing awaits moves nothing', () => {
    const line = stuck().request('deactivate-delayed').reply('select');
    expect(line.reply('execute').command.state).toBe('selected');
  });

  test('is not completed by a status from before it was sent', () => {
    const line = stuck().execute('activate');
    expect(line.command.state).toBe('accepted');
    expect(line.pass(1).command.state).toBe('completed');
  });

  test('after a restart only an accepted one goes on', () => {
    const restarted = (line) => line.apply(interruptCommand).command.state;
    expect(restarted(stuck().request('activate').reply('select'))).toBe('expired');
    expect(restarted(stuck().request('activate').reply('select').confirm())).toBe('unknown');
    expect(restarted(counting())).toBe('accepted');
  });
});

describe('the other types', () => {
  test.each([
    ['deactivate', OPEN],
    ['late-activation-on', { ...SECURED, lateActivation: true }],
    ['late-activation-off', { ...SECURED, lateActivation: false }],
    ['same-closure-on', { ...SECURED, sameClosure: true }],
    ['same-closure-off', { ...SECURED, sameClosure: false }],
  ])('%s is completed by its effect', (type, effect) => {
    const line = stuck(STATION).execute(type).pass(5);
    expect(line.command.state).toBe('accepted');
    expect(line.report(effect).command.state).toBe('completed');
  });

  test('the rulebook outranks the register (§7.1.3, §5.2.4.2)', () => {
    expect(stuck({ ...STATION, onStation: false }).request('deactivate').command.cause).toBe(
      'not-offered',
    );
    expect(stuck({ ...STATION, barrier: 'half' }).request('same-closure-on').command.cause).toBe(
      'not-offered',
    );
  });

  test('a BUES 2000 is switched off at once only if the OCC activated it (§7.1.3)', () => {
    const litBy = (activatedBy) =>
      new Timeline({ ...STATION, controller: 'bues2000' })
        .report({ ...SECURED, activatedBy })
        .request('deactivate');
    expect(litBy('train').command.cause).toBe('not-lit-from-occ');
    expect(litBy('occ').command.state).toBe('requested');
  });
});
