import { readFileSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';

export async function until(test, timeoutMs = 120_000) {
  for (const start = performance.now(); !(await test()); await delay(5))
    if (performance.now() - start > timeoutMs) throw new Error(`Gave up waiting for ${test}`);
}

export const round = (value, decimals = 1) => Number(value.toFixed(decimals));

export function quantile(values, share) {
  return round(values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1]);
}

export const spread = (values) => ({
  'p50 ms': quantile(values, 0.5),
  'p99 ms': quantile(values, 0.99),
  'max ms': quantile(values, 1),
});

export async function timed(action) {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

/** From Linux's account of the process, with all its threads. */
export function usageOf({ pid }) {
  const [userTicks, systemTicks] = readFileSync(`/proc/${pid}/stat`, 'utf8')
    .split(' ')
    .slice(13, 15)
    .map(Number);
  const megabytes = (name) =>
    Math.round(
      Number(
        new RegExp(`${name}:\\s+(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1],
      ) / 1024,
    );
  return {
    cpuS: (userTicks + systemTicks) / 100,
    nowMb: megabytes('VmRSS'),
    peakMb: megabytes('VmHWM'),
  };
}
