import type { Detail, Signals } from '@/domain/signals';
import type { Controller } from './controller';

export type Report = Signals & Detail;

/** The signals of §7.3.2 that this kind of controller has. */
export function reportOf(controller: Controller): Report {
  const { crossing, faults, barriers } = controller;
  const hasMinorFault = faults.has('mains-failure'); // §1.4.5.5
  const contacts = {
    noMajorFault: !controller.majorFault,
    noMinorFault: !hasMinorFault && !controller.contactDropped,
    outOfNormal: barriers.phase !== 'up', // §1.4.5.1
    lateActivation: controller.modes.lateActivation,
    secured: controller.secured || faults.has('welded-contact'),
    timer2OrBlocked: controller.timers.timer2 !== null,
    barriersDown: barriers.phase === 'down',
    manualRelease: controller.manualRelease,
    faultLamp: (controller.majorFault || hasMinorFault) && !faults.has('fault-lamp-broken'), // §7.4
  };
  if (crossing.controller === 'relay' && crossing.commands.length === 0) return contacts;

  const aspect = controller.secured ? 'white' : 'yellow';
  // Node adds keys to a spread object slowly, and this runs for every status.
  return Object.assign(contacts, {
    activated: controller.activated,
    activationStored: controller.stored.size > 0,
    timer1Running: controller.timers.timer1Running,
    motoristTime: controller.motoristTime,
    routeLocked: controller.routes.size > 0,
    occupied: controller.trains.size > 0,
    sameClosure: controller.modes.sameClosure,
    activationPointsDisabled: false,
    automaticMode: true,
    serviceSwitch: false,
    mainSwitch: 'normal',
    barrierSwitch: faults.has('barriers-forced-down') ? 'down' : 'auto',
    longClosure: crossing.tracks > 1 ? controller.longClosure : undefined,
    activatedBy: controller.activatedBy ?? undefined,
    deactivatedBy: controller.deactivatedBy ?? undefined,
    mainsOk: !hasMinorFault,
    batteryOk: true,
    rectifierOk: true,
    barrierLights: barriers.phase !== 'up',
    lamps: { A: faults.has('major-fault') ? 'dark' : aspect, B: aspect },
  } satisfies Partial<Report>);
}
