/** Who switched the crossing off. From the B1 box it takes a permission (SIT §2.5). */
import { changed } from '../../basics/changed';
import { type Instant, SECOND_MS } from '../../basics/time';
import { SETTLE_MS } from '../../crossing/allowance';
import { isHeldClosed } from '../../crossing/protection';
import { isActivated, type Signals } from '../../crossing/signals';
import type { StatusEvent } from '../../events/events';
import type { CrossingRecord, Release } from './record';
import { hasLasted, updateTimers } from './timers';

/** SIT §2.7: a driver whose activation fails switches off, and lights it again 5 s later. */
const SECOND_TRY_MS = 15 * SECOND_MS;

export function withRelease(record: CrossingRecord, event: StatusEvent): CrossingRecord {
  const { signals, receivedAt } = event;
  const previous = record.status?.signals ?? {};
  const isPressed = signals.manualRelease === true && !previous.manualRelease;
  const switchesOff = isHeldClosed(previous) && !isHeldClosed(signals) && 'outOfNormal' in signals;
  const isNamed = 'outOfNormal' in previous && signals.deactivatedBy !== previous.deactivatedBy;
  const isRelit =
    (isActivated(signals) && !isActivated(previous)) ||
    (isHeldClosed(signals) && !isHeldClosed(previous));

  let { release, lasting } = record;
  const isSettled = hasLasted(lasting, 'release', receivedAt);
  if (release && !isSettled && !release.isJudged) release = heardMore(release);
  else if (isPressed || ((switchesOff || isNamed) && !isFromB1(release))) {
    release = heardMore(begin(record, previous));
    lasting = updateTimers(
      updateTimers(lasting, { release: false }, event),
      { release: true },
      event,
    );
  }
  if (release && isRelit && !isPressed) {
    if (release.secondTry === 'possible') release = changed(release, { secondTry: 'made' });
    else if (isSettled && (release.isJudged || !isDue(record, receivedAt))) release = null;
  }
  return {
    ...record,
    release,
    lasting: release ? lasting : updateTimers(lasting, { release: false }, event),
    wasSecured: signals.secured === true || (record.wasSecured && signals.outOfNormal !== false),
  };

  function heardMore(known: Release): Release {
    const hasSwitchedOff = known.hasSwitchedOff || switchesOff;
    const source = hasSwitchedOff || isNamed ? (signals.deactivatedBy ?? null) : known.source;
    return changed(known, { byButton: known.byButton || isPressed, hasSwitchedOff, source });
  }
}

function begin({ permits, wasSecured }: CrossingRecord, previous: Signals): Release {
  const { activatedBy = 'b1', secured } = previous;
  const hasFailedByHand =
    isActivated(previous) && secured === false && !wasSecured && ['b1', 'b2'].includes(activatedBy);
  return {
    byButton: false,
    hasSwitchedOff: false,
    source: null,
    permitId: permits.find(({ scope }) => scope === 'release')?.id ?? null,
    secondTry: hasFailedByHand ? 'possible' : 'no',
    isJudged: false,
  };
}

/** H4 stands for any box (§7.3.2), so it is B1 unless B2 is named. */
function isFromB1(release: Release | null): boolean {
  if (!release || release.secondTry === 'made') return false;
  return release.byButton
    ? release.source !== 'b2'
    : release.hasSwitchedOff && release.source === 'b1';
}

/** A slukning from B1 has settled, and has neither used up a permission nor been an alarm. */
export function isDue({ release, lasting, permits }: CrossingRecord, now: Instant): boolean {
  if (!release || release.isJudged || !isFromB1(release)) return false;
  const isGone = release.permitId !== null && !permits.some(({ id }) => id === release.permitId);
  const waitMs = release.secondTry === 'possible' ? SECOND_TRY_MS : SETTLE_MS;
  return !isGone && hasLasted(lasting, 'release', now, waitMs);
}

export function withReleaseChecked(record: CrossingRecord): CrossingRecord {
  return {
    ...record,
    release: record.release && { ...record.release, secondTry: 'no', isJudged: true },
  };
}
