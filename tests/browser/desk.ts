import { readdirSync } from 'node:fs';
import { expect, test as base } from '@playwright/test';
import axe from 'axe-core';
import { startDemo } from '@/server/demo/demo';
import { PASSWORD } from '../support/clients';
import { isLongRun } from '../support/repeats.js';
import { scope, tempFolder, TestClock } from '../support/scope';
import { silentLog } from '../support/site';

/** Keeps count of what the page is playing. Each sound is known by the length of its loop. */
function listenToSounds() {
  const names = { 2: 'high', 5: 'medium', 3: 'connection' };
  const { start, stop } = AudioBufferSourceNode.prototype;
  const playing = new Set();
  const nameOf = ({ buffer }) => names[Math.round(buffer.duration)];
  window.sounded = [];
  AudioBufferSourceNode.prototype.start = function () {
    playing.add(this);
    window.sounded.push(nameOf(this));
    start.call(this);
  };
  AudioBufferSourceNode.prototype.stop = function () {
    playing.delete(this);
    stop.call(this);
  };
  window.sounding = () =>
    [...playing].filter(({ context }) => context.state === 'running').map(nameOf);
}

export const test = base.extend({
  /** Opens a browser of its own, signed in. It fails the test on a script error or an outside request. */
  openDesk: async ({ browser }, use) => {
    const contexts = [];
    const troubles = [];
    await use(async ({ url, demo }, username, path = '/', options = {}) => {
      const context = await browser.newContext({ baseURL: url, ...options });
      contexts.push(context);
      await context.addInitScript(listenToSounds);
      if (username) {
        const [route, data] = demo
          ? ['demo/session', { role: username }]
          : ['session', { username, password: PASSWORD }];
        await expect(await context.request.post(`/api/v1/${route}`, { data })).toBeOK();
      }
      const page = await context.newPage();
      page.on('pageerror', ({ message }) => troubles.push(message));
      page.on('request', (request) => {
        if (!/^(data:|blob:|https?:\/\/(127\.0\.0\.1|localhost):)/.test(request.url()))
          troubles.push(request.url());
      });
      if (path) await page.goto(path);
      return page;
    });
    for (const context of contexts) await context.close();
    await scope.run();
    expect(troubles).toEqual([]);
  },
});

export async function startDemoSite(more = {}) {
  const clock = new TestClock();
  const options = {
    port: 0,
    mqttPort: 0,
    timeZone: 'Europe/Copenhagen',
    historyDays: 0,
    seed: 1,
    ...more,
  };
  const { url, stop } = await startDemo({ ...options, data: tempFolder(), clock, log: silentLog });
  scope.add(stop);
  /** In steps that are short enough for every heartbeat to arrive in time. */
  async function pass(seconds) {
    for (let left = seconds; left > 0; left -= 10) {
      clock.skip(Math.min(10, left));
      await new Promise((resolve) => setTimeout(resolve, 400));
    }
  }
  return { url, demo: true, pass };
}

/** Read from the build, so that no new page escapes. Only the long run goes below each section's first page. */
export const PAGES = readdirSync('out', { recursive: true })
  .filter((file) => file.endsWith('.html') && !/^(_|404|sign-in)/.test(file))
  .filter((file) => isLongRun || !file.includes('/'))
  .map((file) => `/${file.replace(/(index)?\.html$/, '')}`);

export const button = (within, name) =>
  within.getByRole('button', { name, exact: typeof name === 'string' });
export const region = (page, name) => page.getByRole('region', { name, exact: true });
export const alarmRow = (page, text) =>
  region(page, 'Alarmer').getByRole('listitem').filter({ hasText: text });
export const tag = (page, id) => button(page, new RegExp(`^${id} .*, `));
export const sounding = (page) => expect.poll(() => page.evaluate(() => window.sounding()));
/** A browser lets a page sound only once it has been clicked. */
export const allowSound = (page) => page.getByRole('banner').getByText('Ledvogter').click();

export async function accessibilityViolations(page, options = {}) {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(
    (given) => window.axe.run({ ...given, resultTypes: ['violations'] }),
    options,
  );
  return violations.flatMap(
    ({ id, nodes }) =>
      `${id} ×${nodes.length}: ${nodes[0].html.slice(0, 150)} ${nodes[0].failureSummary}`,
  );
}
