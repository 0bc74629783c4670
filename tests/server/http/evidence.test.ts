import { spawnSync } from 'node:child_process';
import { generateKeyPairSync, hash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { DAY_MS, toIso } from '@/domain/basics/time';
import { withStore } from '@/server/cli/with-store';
import { checkZip, signedZip } from '@/server/files/evidence/signed-zip';
import { dataArguments, dataOptions, onPostgresql, runSql } from '../../support/databases';
import { CONTACT_PROFILE } from '../../support/gateways';
import { ledvogter } from '../../support/processes';
import { aCrossing, CLOSING, FAULTY, OPEN, SECURED } from '../../support/samples';
import { tempFolder } from '../../support/scope';
import { startSite } from '../../support/site';
import { gtfsZip, saved, trainsPassing } from '../../support/timetables';
import { uploadTimetable } from '../../support/trains';

const CROSSINGS = ['210', '213', '215'].map((id) => aCrossing({ id, staleAfterS: 86_400 }));

async function take(caller, query) {
  const response = await fetch(`${caller.url}/api/v1/incident.zip?${query}&language=en`, {
    headers: { cookie: caller.cookie },
  });
  expect(response.status).toBe(200);
  const bytes = new Uint8Array(await response.arrayBuffer());
  const files = unzipSync(bytes);
  const text = (name) => strFromU8(files[name]);
  const rows = (name) => parse(text(name), { bom: true, delimiter: ';', columns: true });
  return { bytes, files, text, rows, all: Object.keys(files).map(text).join() };
}

/** Runs one of the manual's commands among the unpacked files. */
function byTheManual(start, files, key) {
  const folder = join(tempFolder(), 'unpacked');
  mkdirSync(folder);
  writeFileSync(join(folder, '../railway.pem'), key);
  for (const name of Object.keys(files)) writeFileSync(join(folder, name), files[name]);
  const blocks = readFileSync('docs/evidence.md', 'utf8').split(/```(?:sh\n)?/);
  const script = blocks.find((block) => block.startsWith(start));
  return spawnSync('sh', ['-c', script], { cwd: folder, encoding: 'utf8' });
}

test('a package holds the period as it then stood, and each fault to its end', async () => {
  const site = await startSite({ crossings: CROSSINGS });
  const [admin, operator, gone] = await Promise.all(
    ['admin', 'operator', 'supervisor2'].map(site.as),
  );
  const now = () => toIso(site.clock.now());
  await uploadTimetable(
    admin,
    gtfsZip(trainsPassing(CROSSINGS[0], site.clock.now(), { t11001: 3, t11003: 30 })),
  );
  await admin.post('/gateways', CONTACT_PROFILE);
  await admin.post('/crossings/213/cells', { cells: { gateway: CONTACT_PROFILE.name } });
  const technician = await site.as('maintenance');
  await technician.post('/crossings/210/serviced', { comment: 'Greased before' });
  await gone.call('DELETE', '/session');
  const gateway = await site.gateway();
  await gateway.report(OPEN);
  await gateway.report({ ...FAULTY, cabinetC: 20 });

  site.clock.skip(60);
  const from = now();
  await operator.post('/notes', { crossing: '215', text: '=<script>elsewhere' });
  await gateway.report({ ...FAULTY, noMinorFault: false, cabinetC: 21 });
  await admin.post('/crossings/210/cells', { cells: { name: 'Then' } });
  site.clock.skip(300);
  const to = now();
  site.clock.skip(60);

  await admin.post('/crossings/210/cells', { cells: { name: 'Renamed' } });
  await admin.post('/gateways', { ...CONTACT_PROFILE, lifeTopic: 'moved/{gateway_id}' });
  await admin.post('/rules', { from: 'neutral' });
  await operator.post('/notes', { text: 'Afterwards' });
  const [fault] = await technician.list('/faults?crossing=210');
  await technician.post(`/faults/${fault.id}/repair`, { causeCode: 'lamp', remedy: 'New relay' });
  for (const signals of [OPEN, CLOSING, SECURED, OPEN]) await gateway.report(signals);
  const supervisor = await site.as('supervisor');

  const query = `crossing=210&crossing=213&from=${from}&to=${to}`;
  const whole = await take(technician, query);
  expect(whole.text('report.html')).toMatch(
    /210 Then.*Nothing is left out.*alarm raised \[before the period.*&#60;script&#62;elsewhere.*New relay.*alarm cleared \[after the period.*<td>[^<]+ – New relay<.*Greased before/s,
  );
  expect(whole.all).not.toMatch(/Renamed|Afterwards|moved\/|supervisor2|PRIVATE/);
  expect(whole.rows('faults.csv')).toMatchObject([{ id: fault.id, remedy: 'New relay' }]);
  expect(whole.rows('events.csv').map(({ text }) => text)).toContain(`'=<script>elsewhere`);
  expect(whole.rows('trains.csv')).toMatchObject([{ trainNumber: '11001' }, { crossing: '213' }]);
  expect(
    whole
      .rows('sign-ins.csv')
      .map(({ user }) => user)
      .sort(),
  ).toEqual(['admin', 'maintenance', 'operator']);
  expect(whole.rows('settings.csv')).toEqual(
    expect.arrayContaining([
      { setting: 'crossings.210.name', atStart: CROSSINGS[0].name, atEnd: 'Then' },
      { setting: 'limits.halfSecuringS', atStart: '23', atEnd: '23' },
      expect.objectContaining({ atStart: expect.stringContaining(CONTACT_PROFILE.lifeTopic) }),
    ]),
  );

  const chain = whole.text('chain.txt').trimEnd().split('\n');
  expect(chain.map((line) => hash('sha256', line.slice(44), 'base64url'))).toEqual(
    whole.rows('events.csv').map((row) => row.hash.replace(/^'/, '')),
  );
  const key = whole.text('public-key.pem');
  expect(byTheManual('head', whole.files, key).stdout.trim()).toBe(chain[0].slice(0, 43));
  expect(byTheManual('openssl', whole.files, key)).toMatchObject({ status: 0 });
  for (const name of ['events.csv', '.added']) {
    const { status, stdout } = byTheManual('openssl', { ...whole.files, [name]: 'x' }, key);
    expect([status, stdout]).toEqual([1, expect.stringContaining(name)]);
  }

  const lesser = await take(supervisor, query);
  expect(lesser.text('report.html')).toContain('Left out because of the role');
  expect(whole.all).toContain('cabinetC');
  expect(lesser.all).not.toMatch(/cabinetC|New relay|Greased|lifeTopic/);
  expect(JSON.stringify(await supervisor.get('/events?type=admin'))).not.toContain('lifeTopic');
  expect((await operator.list('/events?type=access'))[0]).toMatchObject({
    action: 'package-taken',
    user: 'supervisor',
    digest: hash('sha256', lesser.files.SHA256SUMS),
  });

  await runSql(site.data, `UPDATE "Event" SET "data" = REPLACE("data", 'elsewhere', 'nowhere')`);
  expect((await take(supervisor, query)).text('report.html')).toContain(
    'do not fit their hash: 1,',
  );
});

test('the key outlives a backup and a restore, and the command line checks a package', async () => {
  const site = await startSite();
  const now = toIso(site.clock.now());
  const [backup, restored] = [join(tempFolder(), 'backup.db'), join(tempFolder(), 'restored')];
  await ledvogter(['backup', backup, ...dataArguments(site.data)]);
  await ledvogter(['restore', backup, '--data', restored]);
  const key = (await ledvogter(['incident', 'key', '--data', restored])).stdout;
  const whole = await take(await site.as('operator'), `crossing=210&from=${now}&to=${now}`);
  const verify = (bytes) =>
    ledvogter(['incident', 'verify', saved(bytes), '--key', saved(key, 'key.pem')]);
  expect(await Promise.all([whole.bytes, whole.bytes.slice(0, -1)].map(verify))).toMatchObject([
    { code: 0 },
    { code: 1, stderr: expect.stringContaining('cut short') },
  ]);
});

test.skipIf(onPostgresql)('the check names what is wrong with a package', async () => {
  const [own, other] = [generateKeyPairSync('ed25519'), generateKeyPairSync('ed25519')];
  const texts = { 'a.csv': 'one', 'b.csv': 'two' };
  const { bytes } = signedZip(texts, own.privateKey);
  const { 'b.csv': second, ...rest } = unzipSync(bytes);
  const forged = unzipSync(signedZip({ ...texts, 'a.csv': 'six' }, other.privateKey).bytes);
  const changed = (files) => zipSync({ ...rest, 'b.csv': second, ...files });
  const twice = Buffer.from(changed({ 'c.csv': second }))
    .toString('latin1')
    .replaceAll('c.csv', 'a.csv');
  const said = (zip) =>
    checkZip(saved(zip), own.publicKey).then(({ faults }) => faults.join(' '), String);

  expect(await said(changed({}))).toBe('');
  for (const [zip, fault] of [
    [changed({ 'a.csv': strToU8('six') }), 'a.csv has been changed.'],
    [changed({ 'c.csv': second }), 'c.csv has been added.'],
    [zipSync(rest), 'b.csv is missing.'],
    [zipSync({ 'b.csv': second }), 'SHA256SUMS.sig is missing.'],
    [Buffer.from(twice, 'latin1'), 'a.csv is there twice.'],
    [
      changed({ 'a.csv': forged['a.csv'], SHA256SUMS: forged.SHA256SUMS }),
      'signature does not fit',
    ],
    [changed({ 'public-key.pem': forged['public-key.pem'] }), 'public-key.pem has been changed.'],
    [zipSync(forged), 'another key than the given'],
    [bytes.slice(0, 200), 'cut short'],
    [Buffer.concat([bytes, second]), 'damaged'],
  ])
    expect(await said(zip)).toContain(fault);
});

test('a registered incident is not pruned until it is released', async () => {
  const site = await startSite();
  const supervisor = await site.as('supervisor');
  const gateway = await site.gateway();
  const from = toIso(site.clock.now());
  await gateway.report(OPEN);
  const incident = {
    title: 'Near miss',
    crossings: ['210'],
    from,
    to: toIso(site.clock.now() + 1),
  };
  const register = (changes) => supervisor.post('/incidents', { ...incident, ...changes });
  const { id } = (await register({})).body;
  const future = toIso(site.clock.now() + DAY_MS);
  for (const [changes, message] of [
    [{}, 'overlaps the incident "Near miss"'],
    [{ crossings: ['9'] }, 'no crossing "9"'],
    [{ from: future }, 'must not be before'],
    [{ from: future, to: future }, 'has not begun'],
  ] as const)
    expect((await register(changes)).body.error.message).toContain(message);

  // The screen stays open for days, so its sign-in lies far behind.
  for (let step = 0; step < 5; step++) {
    site.clock.skip(20 * 3600);
    await supervisor.get('/site');
  }
  const now = toIso(site.clock.now());
  expect(
    (await take(supervisor, `crossing=210&from=${now}&to=${now}`)).rows('sign-ins.csv'),
  ).toMatchObject([{ user: 'supervisor', signedInAt: '' }]);

  async function statusesAfterPruning() {
    await supervisor.get('/events');
    await withStore(dataOptions(site.data), async (store) => {
      await store.checkpointIfDue();
      while (await store.prune(site.clock.now() + 1, 0));
    });
    return (await supervisor.list('/events?type=status')).length;
  }
  expect(await statusesAfterPruning()).toBe(1);
  const release = () => supervisor.post(`/incidents/${id}/release`, { reason: 'Closed' });
  expect([(await release()).status, (await release()).status]).toEqual([200, 404]);
  expect(await statusesAfterPruning()).toBe(0);
});
