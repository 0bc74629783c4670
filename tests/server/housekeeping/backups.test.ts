import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { withStoreAt } from '@/server/cli/with-store';
import { readHeadText } from '@/server/store/engines/chain';
import { runSql } from '../../support/databases';
import { FAULTY } from '../../support/samples';
import { scope, tempFolder } from '../../support/scope';
import { startSite } from '../../support/site';

const HOUR_S = 3600;
const PATIENTLY = { timeout: 35_000, interval: 100 };

async function metric(site, name: string): Promise<number> {
  const text = await (await fetch(`${site.url}/metrics`)).text();
  return Number(new RegExp(`^ledvogter_backup_${name} (.*)`, 'm').exec(text)[1]);
}

const failing = (site) => expect.poll(() => metric(site, 'failing'), PATIENTLY);
const lastSuccess = (site) => metric(site, 'last_success_timestamp_seconds');

test('backups alarm while they fail, and only a verified one replaces another', async () => {
  const backupDir = join(tempFolder(), 'backups');
  const files = () => readdirSync(backupDir).sort();
  writeFileSync(backupDir, 'a file in the folder’s place');
  const site = await startSite({ backupDir, backupEveryS: HOUR_S, backupKeep: 1 });
  await (await site.gateway('210', { will: undefined })).report(FAULTY);
  await failing(site).toBe(1);
  const operator = await site.as('operator');
  expect(await operator.alarm('backup-failing')).toMatchObject({ active: true, crossing: null });

  rmSync(backupDir);
  site.clock.skip(10);
  await failing(site).toBe(0);
  const [first, head] = files();
  expect(files()).toEqual([expect.stringMatching(/^ledvogter-.*Z\.db$/), `${first}.head`]);
  const madeAt = await lastSuccess(site);

  // A restart makes none before it is due.
  await site.stop();
  await site.start();
  await expect.poll(() => lastSuccess(site), PATIENTLY).toBe(Math.floor(madeAt));
  expect(files()).toEqual([first, head]);

  const anothers = first.replace(/-\w+-/, '-another-');
  writeFileSync(join(backupDir, anothers), '');
  site.clock.skip(HOUR_S);
  await expect.poll(() => existsSync(join(backupDir, head)), PATIENTLY).toBe(false);
  const sound = files();
  const second = join(
    backupDir,
    sound.find((name) => name !== anothers),
  );
  expect([sound.length, sound.includes(anothers)]).toEqual([3, true]);

  await runSql(site.data, 'DELETE FROM "Event" WHERE id = 2');
  site.clock.skip(HOUR_S);
  await failing(site).toBe(1);
  expect(files().filter((name) => !name.includes('unverified'))).toEqual(sound);
  expect(files()).toHaveLength(5);

  const kept = readFileSync(`${second}.head`, 'utf8').trim();
  expect(
    await withStoreAt({ file: second }, (store) => store.verifyJournal(readHeadText(kept))),
  ).toMatchObject({ head: kept });
}, 120_000);

test('a backup that hangs is overdue, and leaves nothing behind at a stop', async () => {
  vi.stubEnv(
    'NODE_OPTIONS',
    '--import data:text/javascript,for(;;)await(new(Promise)(r=>setTimeout(r,999)))',
  );
  scope.add(() => vi.unstubAllEnvs());
  const backupDir = tempFolder();
  const site = await startSite({ backupDir });
  await expect.poll(() => readdirSync(backupDir)).toEqual([expect.stringMatching(/^\./)]);
  expect(await metric(site, 'failing')).toBe(0);
  site.clock.skip(HOUR_S + 1);
  await failing(site).toBe(1);
  await site.stop();
  await expect.poll(() => readdirSync(backupDir)).toEqual([]);
});
