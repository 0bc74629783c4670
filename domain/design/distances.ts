/** The rulebooks' formulas. Speeds are in km/h, and gradients in ‰ with a fall toward the crossing negative. */

const GRAVITY = 9.81;
/** §3.4.2, in m/s². */
const RETARDATION = { lightRail: 1, otherStock: 0.6 };

const metresPerSecond = (speedKmh: number): number => speedKmh / 3.6;

/** A result that is whole on paper must not gain a step from the last bit of a float. */
function roundUp(value: number, step: number): number {
  return Math.ceil(value / step - 1e-9) * step + 0;
}

/** §3.4.2: the way to stop, and three seconds' running. */
function brakingDistanceM(speedKmh: number, gradient: number, retardation: number): number {
  const speed = metresPerSecond(speedKmh);
  return speed ** 2 / (2 * (retardation + (GRAVITY * gradient) / 1000)) + 3 * speed;
}

export function arrowMarkM(speedKmh: number, gradient: number): number {
  return roundUp(brakingDistanceM(speedKmh, gradient, RETARDATION.lightRail), 10);
}

export function otherStockBrakingM(speedKmh: number, gradient: number): number {
  return Math.round(brakingDistanceM(speedKmh, gradient, RETARDATION.otherStock));
}

/** SODB §10.2.4. Null above 120 km/h. */
export function banedanmarkDistanceM(speedKmh: number): number | null {
  if (speedKmh <= 75) return 450;
  if (speedKmh <= 100) return 750;
  return speedKmh <= 120 ? 1050 : null;
}

/** §3.5: secured a second before the pilmærke, and never with too short a warning. */
export function activationPointM(
  arrowMark: number,
  speedKmh: number,
  securingS: number,
  warningS: number,
): number {
  const speed = metresPerSecond(speedKmh);
  return roundUp(Math.max(arrowMark + speed * (securingS + 1), speed * warningS), 25);
}

/** §2.5.1: secured while the main signal has 6.6 s of running left to be seen in. */
export function beforeMainSignalM(speedKmh: number, securingS: number): number {
  return roundUp(metresPerSecond(speedKmh) * (securingS + 6.6), 10);
}

export function runningS(distanceM: number, speedKmh: number): number {
  return distanceM / metresPerSecond(speedKmh);
}

/** §3.5: from the activation until the train's front reaches the road. */
export function theoreticalClosureS(
  arrowMark: number,
  speedKmh: number,
  securingS: number,
  warningS: number,
): number {
  return Math.max(securingS + 1 + arrowMark / metresPerSecond(speedKmh), warningS);
}

/** §1.6.3 */
export function timer1S(activationPoint: number, stopsAndCrossingsBetween: number): number {
  return Math.max(
    180,
    Math.ceil(activationPoint / 10) + 60 * Math.min(3, stopsAndCrossingsBetween),
  );
}

/** ATC rules §3.1 and §3.12: down to 40 km/h, after 8 s to react and apply the brakes. */
export function atcBrakingM(speedKmh: number, gradient: number): number {
  const speed = metresPerSecond(speedKmh);
  const target = metresPerSecond(40);
  if (speed <= target) return 0;
  const highSpeedLoss = speedKmh > 150 ? (0.2 * (speed - 41.67)) / 41.67 : 0;
  const retardation = 0.7 - highSpeedLoss - roundUp(-gradient, 5) / 100;
  return roundUp(8 * speed + (speed ** 2 - target ** 2) / (2 * retardation), 1);
}

/** §1.3. The rulebook leaves 19–20 s unsaid; it is taken as the middle class. */
export function classOfIncrease(increaseS: number): 'acceptable' | 'to-assess' | 'significant' {
  if (increaseS < 10) return 'acceptable';
  return increaseS > 20 ? 'significant' : 'to-assess';
}
