/** What is known of the outputs through which a gateway gives orders. */
import { COMMAND_TYPES } from '../../crossing/command-types';
import type { Fingerprints } from '../../events/events';
import { stamp } from '../../events/stamp';
import { follow } from './alarms';
import { endCommand } from './commands';
import type { Rule } from './rule';

/** A change voids the order's commissioning test, and ends an order that was given for the old wiring. */
export function noteWiring(fingerprints: Fingerprints): Rule {
  return (watch, moment) => {
    const { command, wiring = {} } = watch;
    const changed = COMMAND_TYPES.filter(
      (type) => wiring[type]?.fingerprint !== fingerprints[type],
    );
    if (changed.length === 0) return [];
    const isHit = command && changed.includes(command.type);
    // An accepted order runs on in the plant, but as a test it proves nothing of the new wiring.
    const ends = isHit && (command.state !== 'accepted' || command.commissioning);
    const isOut = command?.state === 'confirmed' || command?.state === 'accepted';
    return [
      ...(ends ? endCommand(watch, moment, isOut ? 'unknown' : 'refused', 'rewired') : []),
      { type: 'wiring', crossing: moment.crossing.id, ...stamp(moment.now), changed, fingerprints },
      // Nothing reads the old outputs any more. The alarm stays until it is acknowledged.
      noteStuckOutput(false),
    ];
  };
}

export function noteStuckOutput(isStuck: boolean): Rule {
  return (watch, moment) => follow(watch, moment, { 'output-stuck': isStuck });
}
