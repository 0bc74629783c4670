import { Intake } from '@/server/field/intake';

/** The real intake, with nothing to tell but the monitor. */
export function startIntake(monitor, clock, after, send = async () => false, rejections = []) {
  return new Intake({
    ...{ monitor, clock, after, send, options: {} },
    rejections: { add: (topic, cause, [, problem]) => rejections.push({ topic, cause, problem }) },
    recentMessages: { note() {} },
    isDisabled: () => false,
    stored: async () => true,
    onClassified() {},
  });
}
