/**
 * Statuses are nearly all of the journal, and their names nearly all of a status. So the known
 * flags are stored as one character each: 1, 0, or - for not reported.
 */
import { type Detail, isDetail, type Signals } from '@/domain/crossing/signals';

/** The stored format: a name may be added at the end, and none may be moved or removed. */
const FLAGS = `noMajorFault noMinorFault outOfNormal lateActivation secured timer2OrBlocked
  barriersDown manualRelease faultLamp longClosure activated activationStored timer1Running
  motoristTime routeLocked occupied sameClosure activationPointsDisabled automaticMode serviceSwitch
  mainsOk batteryOk rectifierOk activationEquipmentOk releaseEquipmentOk noReserveFilament
  barrierLights releaseInitiated releaseCompleted`.split(/\s+/);
const IS_PACKED = new Set(FLAGS);

export interface PackedSignals {
  flags: string;
  others: Detail;
}

export function packSignals(signals: Signals & Detail, detail: Detail): PackedSignals {
  let flags = '';
  for (const name of FLAGS) {
    const value = signals[name] ?? detail[name];
    flags += value === undefined ? '-' : value ? '1' : '0';
  }
  const others: Detail = {};
  for (const source of [signals, detail]) {
    for (const name in source) if (!IS_PACKED.has(name)) others[name] = source[name];
  }
  return { flags, others };
}

export function unpackSignals({ flags, others }: PackedSignals): {
  signals: Signals;
  detail: Detail;
} {
  const signals: Detail = {};
  const detail: Detail = {};
  const put = (name: string, value: unknown): unknown =>
    ((isDetail(name) ? detail : signals)[name] = value);
  FLAGS.forEach((name, index) => {
    const flag = flags[index] ?? '-';
    if (flag !== '-') put(name, flag === '1');
  });
  for (const name in others) put(name, others[name]);
  return { signals: signals, detail };
}
