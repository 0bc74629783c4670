/** What the signals prove about a train's protection. Undefined is not known. */
import { isActivated, rulesOutSecured, type Signals, type TrackSignals } from './signals';

/** The key that stands for all tracks, where they are not reported one by one. */
const WHOLE = '';

/** §1.4.4: the signals of each track if `occupied` is reported per track, and else one set for all. */
export function tracksOf({ perTrack = {}, occupied }: Signals): Record<string, TrackSignals> {
  const tellsTrains = Object.values(perTrack).some((track) => track.occupied !== undefined);
  return tellsTrains ? perTrack : { [WHOLE]: { occupied } };
}

/** §1.4.5.2. Being out of normal does not show that a crossing is secured. */
export function isSecured(signals: Signals, track: TrackSignals = {}): boolean | undefined {
  const isRuledOut =
    rulesOutSecured(signals) || [signals.activated, track.activated, track.secured].includes(false);
  return isRuledOut ? false : (signals.secured ?? track.secured);
}

export function isLitFor(signals: Signals, track: TrackSignals = {}): boolean {
  return track.activated ?? isActivated(signals);
}

/** The best sign that the crossing has not switched off. */
export function isHeldClosed({ activated, barriersDown, outOfNormal }: Signals): boolean {
  return (activated ?? barriersDown ?? outOfNormal) === true;
}

/** §7.1.2, §7.3.2: no train will light it, or its barriers will not come down. */
export function isSwitchedOut(signals: Signals): boolean {
  const { mainSwitch = 'normal', barrierSwitch, activationPointsDisabled } = signals;
  return mainSwitch !== 'normal' || barrierSwitch === 'up' || activationPointsDisabled === true;
}

/** SIT §2.4: a train that finds it unlit stops at the road, on the loop, for its driver to light it. */
export function waitsForLighting(
  signals: Signals,
  track: TrackSignals,
  cameUnlit: boolean,
): boolean {
  if (!isLitFor(signals, track)) return cameUnlit;
  return cameUnlit ? signals.activatedBy !== 'train' : signals.activatedBy === 'b1';
}
