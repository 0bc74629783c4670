/** What is known of the outputs through which a gateway gives orders. */
import { COMMAND_TYPES } from '../../crossing/command-types';
import type { Fingerprints } from '../../events/events';
import { stamp } from '../../events/stamp';
import { follow } from './alarms';
import { endCommand } from './commands';
import type { Rule } from './rule';

/** A change voids the order's commissioning test, and ends an order that was given for the old wiring. */
export function noteWiring(fingerprints: Fingerprints): Rule {
  return (record, context) => {
    const { command, wiring = {} } = record;
    const changed = COMMAND_TYPES.filter(
      (type) => wiring[type]?.fingerprint !== fingerprints[type],
    );
    if (changed.length === 0) return [];
    const isHit = command && changed.includes(command.type);
    // An accepted order runs on in the plant, but as a test it proves nothing of the new wiring.
    const ends = isHit && (command.state !== 'accepted' || command.commissioning);
    const isOut = command?.state === 'confirmed' || command?.state === 'accepted';
    return [
      ...(ends ? endCommand(record, context, isOut ? 'unknown' : 'refused', 'rewired') : []),
      {
        type: 'wiring',
        crossing: context.crossing.id,
        ...stamp(context.now),
        changed,
        fingerprints,
      },
      // Nothing reads the old outputs any more. The alarm stays until it is acknowledged.
      noteStuckOutput(false),
    ];
  };
}

export function noteStuckOutput(isStuck: boolean): Rule {
  return (record, context) => follow(record, context, { 'output-stuck': isStuck });
}
