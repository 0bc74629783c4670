/** What the detail says is broken. It is for maintenance alone (§7.3.1). */
import type { Crossing } from '../crossing/crossing';
import { isSecured } from '../crossing/protection';
import type { Detail, DetailFlag, Signals } from '../crossing/signals';

/** A weight of 80 or more is urgent. §1.4.5.4 counts the first two as stor fejl. */
export const EQUIPMENT_WEIGHTS = {
  activationEquipmentOk: 92,
  releaseEquipmentOk: 88,
  batteryOk: 72,
  rectifierOk: 72,
  noReserveFilament: 52,
} satisfies Partial<Record<DetailFlag, number>>;
export type Equipment = keyof typeof EQUIPMENT_WEIGHTS;
export const EQUIPMENT = Object.keys(EQUIPMENT_WEIGHTS) as Equipment[];

export function brokenEquipment(detail: Detail): Equipment[] {
  return EQUIPMENT.filter((name) => detail[name] === false);
}

export interface WrongLamp {
  lamp: string;
  aspect: 'white' | 'dark';
}

/** §3.2, §2.3.1. While it is not secured, each signal must be yellow. */
export function wrongLamps(crossing: Crossing, signals: Signals, detail: Detail): WrongLamp[] {
  const isOpen = isSecured(signals) === false;
  return Object.entries(detail.lamps ?? {}).flatMap(([lamp, aspect]: [string, unknown]) => {
    if (aspect === 'white') return isOpen ? { lamp, aspect } : [];
    return aspect === 'dark' && (isOpen || !crossing.signalDependent) ? { lamp, aspect } : [];
  });
}
