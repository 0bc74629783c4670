import { Ajv2020 } from 'ajv/dist/2020';
import addFormats from 'ajv-formats';
import { expect, test } from 'vitest';
import { ROLES } from '@/domain/basics/roles';
import { MAKES } from '@/domain/crossing/gateways/makes';
import { startDemo } from '@/server/demo/demo';
import { Caller, PASSWORD } from '../../support/clients';
import { CONTACT_PROFILE, SPARKPLUG_PROFILE } from '../../support/gateways';
import { startProvider } from '../../support/provider';
import { aCrossing, CLOSING, FAULTY, OPEN, SECURED } from '../../support/samples';
import { scope, tempFolder, TestClock } from '../../support/scope';
import { silentLog, startSite } from '../../support/site';
import { gtfsZip, trainsPassing } from '../../support/timetables';

const ajv = addFormats(new Ajv2020({ allowUnionTypes: true }));

/** The document lets an answer gain fields. Here a field that it does not name is a failure. */
const closed = (schema) =>
  JSON.parse(JSON.stringify(schema), (_, part) =>
    part?.type === 'object' ? { additionalProperties: false, ...part } : part,
  );

function expectFit(schema, value, name) {
  const fits = ajv.compile(closed(schema));
  fits(value);
  expect(fits.errors, name).toBeNull();
}

/** Calls operations by their names in the document, and holds each answer against it. */
async function following(caller) {
  const document = await caller.get('/openapi.json');
  const untried = new Set(
    Object.entries(document.paths).flatMap(([path, methods]) =>
      Object.keys(methods).map((method) => `${method.toUpperCase()} ${path}`),
    ),
  );
  async function ask(operation, { id = '210', query = {}, body = undefined, sent = {} } = {}) {
    const [method, path] = operation.split(' ');
    const url = `${path.replace('{id}', id)}?${new URLSearchParams(query)}`;
    const { status, headers, body: answer } = await caller.call(method, url, body, sent);
    const { responses } = document.paths[path][method.toLowerCase()];
    const content = responses[status]?.content[headers.get('content-type').split(';')[0]];
    expect(content, `${operation}: ${status} ${JSON.stringify(answer)}`).toBeDefined();
    expectFit(content.schema, answer, operation);
    untried.delete(operation);
    return answer;
  }
  const post = (path, body = undefined, id = undefined) => ask(`POST ${path}`, { body, id });
  /** An empty list would fit any description. */
  async function list(path, query = {}) {
    const { items } = await ask(`GET ${path}`, { query });
    expect(items, path).not.toEqual([]);
    return items;
  }
  return { document, untried, ask, post, list };
}

async function workAShift({ ask, post, list }, site) {
  const [west, east] = [await site.gateway('210'), await site.gateway('213')];
  await ask('GET /crossings/{id}/commissioning');
  // The barriers take too long, which gives a finding.
  for (const signals of [OPEN, CLOSING, SECURED, OPEN]) {
    site.clock.skip(26);
    await west.report({ ...signals, lamps: { A: 'yellow' } }, { at: new Date(site.clock.now()) });
  }
  await west.publish('status', 'not JSON');
  await east.report({ ...FAULTY, noMinorFault: false });

  const alarms = await list('/alarms');
  const idOf = (kind) => alarms.find((alarm) => alarm.kind === kind).id;
  await post('/alarms/{id}/acknowledge', { comment: 'Seen' }, idOf('major-fault'));
  await post('/alarms/acknowledge', { alarms: [{ id: idOf('minor-fault'), count: 1 }] });
  await post('/crossings/{id}/on-my-way', { text: 'There by six' });
  await post('/alarms/{id}/repair', { cause: 'Lamp' }, idOf('major-fault'));
  await post('/alarms/{id}/shelve', { seconds: 600, reason: 'Known' }, idOf('minor-fault'));

  const order = { crossing: '210', type: 'activate', reason: 'Test' };
  await post('/commands/{id}/cancel', {}, (await post('/commands', order)).id);
  const { id } = await post('/commands', order);
  await post('/commands/{id}/confirm', { crossing: '210' }, id);
  await ask('GET /commands/{id}', { id });

  await post('/notes', { text: 'A note' });
  await post('/crossings/{id}/work', { by: 'Crew', reason: 'Lamp', seconds: 600 });
  await post('/crossings/{id}/out-of-order', { train: 11023 });
  const permit = { scope: 'release', to: 'Driver', seconds: 600 };
  const { permits } = await post('/crossings/{id}/permits', permit);
  const visitor = { name: 'A', company: 'B', phone: '00000000' };
  const passage = await post('/gate-passages', visitor);
  await post('/gate-passages/{id}/check', { check: 'visitor-seen' }, passage.id);
  await ask('GET /gate-passages/{id}/visitor', { id: passage.id });
  const stopped = await post('/gate-passages', visitor);
  await post('/gate-passages/{id}/end', { outcome: 'passage-stop' }, stopped.id);
  await post('/passage-stops/{id}/report', { passable: false }, stopped.id);
  await post('/handover', { digest: (await ask('GET /handover')).digest });
  await ask('GET /handover');
  for (const path of ['/crossings', '/gate-passages', '/passage-stops', '/attention'])
    await list(path);

  await post('/gate-passages/{id}/end', { outcome: 'called-off' }, passage.id);
  await post('/crossings/{id}/permits/end', { permit: permits[0].id });
  await post('/crossings/{id}/out-of-order/lift');
  await post('/crossings/{id}/work/end');
  await post('/crossings/{id}/unshelve', { kind: 'minor-fault' }, '213');
  await post('/crossings/{id}/serviced', { comment: 'Greased' });
  await ask('GET /crossings/{id}');
  await ask('GET /crossings/{id}/commissioning');
}

async function lookBack({ ask, post, list }, from, to) {
  for (const path of ['/events', '/alarm-history', '/commands', '/closures', '/findings'])
    await list(path);
  for (const table of ['events', 'alarms', 'closures', 'findings', 'register'])
    await ask(`GET /${table}.csv`);
  for (const path of ['/timing', '/incident', '/alarm-figures', '/crossings/{id}/statistics'])
    await ask(`GET ${path}`, { query: { crossing: '210', from, to } });
  const incident = await post('/incidents', { title: 'Near miss', crossings: ['210'], from, to });
  await list('/incidents');
  for (const path of ['/incident.zip', '/incident/record'])
    await ask(`GET ${path}`, { query: { crossing: '210', from, to } });
  await post('/incidents/{id}/release', { reason: 'Closed' }, incident.id);
  for (const form of ['', '.csv'])
    await ask(`GET /reports/availability${form}`, { query: { from, to } });
  await ask('GET /timing', { query: { crossing: '213', from, to } });
  await ask('GET /reports/availability/rows', { query: { from, figure: 'majorFaults' } });
  await ask('GET /replay', { query: { at: from } });
  await ask('GET /design/distances', { query: { speed: 75 } });
}

async function administer({ ask, post, list }, site) {
  await post('/users', { name: 'new', roles: ['operator'], password: PASSWORD });
  await post('/users/{id}', { disabled: true }, 'new');
  await post('/users/{id}/password', { password: PASSWORD }, 'new');
  await post('/password', { current: PASSWORD, password: PASSWORD });
  await post('/tokens', { name: 'reader' });
  await post('/devices/{id}/password', { keepOldS: 60 });
  await post('/devices/{id}', { disabled: false });
  for (const profile of [CONTACT_PROFILE, SPARKPLUG_PROFILE]) await post('/gateways', profile);
  await post('/recipients', { name: 'duty', channel: 'webhook', address: `${site.url}/api/none` });
  await post('/recipients/{id}/test', {}, 'duty');
  await post('/network', '{"type":"LineString","coordinates":[[10.2,56.2],[10.3,56.3]]}');
  await ask('GET /network');
  await post('/rules', { instructions: { 'major-fault': { en: 'Ring the signaller.' } } });
  const rules = JSON.stringify({ ...(await ask('GET /rules')), name: 'Renamed' });
  for (const step of ['preview', 'import']) await post(`/rules/${step}`, rules);
  await ask('GET /set-aside');
  await post('/set-aside/retry');
  await list('/gateway-makes');
  for (const name of [
    'users',
    'tokens',
    'devices',
    'gateways',
    'recipients',
    'calls',
    'rejections',
  ])
    await list(`/${name}`);

  const file = 'id,name,lat,lon\n210,Renamed,56.2,10.2\n9,New,56.3,10.3\n';
  await post('/register/preview', `${file}10,Nowhere,north,10.3\n`);
  await post('/register/import', file);
  await post('/register/service', { crossings: 'all' });
  await post('/device-passwords', {});
  await ask('GET /setup');
  await post('/setup/locale', { language: 'da', timeZone: 'Europe/Copenhagen' });
  await post('/crossings', { cells: { id: '11', name: 'Newer', lat: '56.1', lon: '10.1' } });
  await post('/crossings/{id}/cells', { cells: { gateway: 'missing' } }, '11');
  await ask('GET /crossings/{id}/commissioning', { id: '11' });
  const made = { crossings: 11, gateways: 'edge', recipients: 'duty', tokens: 'reader' };
  for (const [name, id] of Object.entries({ ...made, network: 'tracks' }))
    await ask(`DELETE /${name}/{id}`, { id });
  await list('/register/retired');
  await post('/crossings/{id}/reinstate', {}, '11');
}

async function mendAFault({ ask, post, list }, site, from) {
  const to = new Date(site.clock.now() + 3_600_000).toISOString();
  await post('/recipients', { name: 'a', channel: 'webhook', address: `${site.url}/api/none` });
  await post('/rosters', {
    name: 'r',
    recipients: ['a'],
    startsAt: '2020-01-06T07:00',
    kinds: ['finding'],
  });
  const override = await post('/rosters/{id}/overrides', { from, to, recipient: 'a' }, 'r');
  for (const path of ['on-duty', 'calendar.ics'])
    await ask(`GET /rosters/{id}/${path}`, { id: 'r' });
  await post('/rosters/{id}/overrides/remove', { override: override.id }, 'r');

  const { id } = await post('/faults', { crossing: '213', finding: 'Cracked lens' });
  await post('/faults/{id}/call', {}, id);
  for (const step of ['decline', 'accept', 'on-site'])
    await post(`/faults/{id}/${step}`, { by: 'a' }, id);
  await post('/faults/{id}/repair', { causeCode: 'lamp' }, id);
  await post('/timetable', gtfsZip(trainsPassing(aCrossing(), site.clock.now(), { t11003: 2 })));
  await expect.poll(async () => (await ask('GET /timetable')).import?.step).toBe('done');
  await list('/crossings/{id}/trains');
  site.clock.skip(180);
  const untold = async () => (await ask('GET /faults/{id}', { id })).untoldTrains;
  await expect.poll(untold).toMatchObject([{ train: '11003' }]);
  await post('/faults/{id}/trains', { runs: [(await untold())[0].run], text: 'Cancelled' }, id);
  const [other] = await list('/faults', { crossing: '210' });
  await post('/faults/{id}/close', {}, other.id);

  for (const path of ['/rosters', '/fault-causes', '/shifts']) await list(path, { from, to });
  for (const path of ['/faults.csv', '/reports/faults'])
    await ask(`GET ${path}`, { query: { from } });
  await ask('DELETE /rosters/{id}', { id: 'r' });
}

async function commission({ ask, post }, site) {
  await post('/gateways', { ...MAKES.homie.profile, name: 'homie', settleMs: 0 });
  const connect = () =>
    site.gateway('215', { will: { topic: 'homie/215/$state', payload: 'lost', qos: 1 } });
  let { client } = await connect();
  async function tell(...values) {
    for (const [index, value] of values.entries())
      await client.publishAsync(`homie/215/inputs/s${index + 1}`, `${value}`, { qos: 1 });
  }
  await tell(true, true, false);
  await tell(false, false, true);
  await post('/crossings/{id}/field-tests', { test: 'wire' }, '215');
  client.stream.destroy();
  await expect
    .poll(async () => (await ask('GET /crossings/{id}', { id: '215' })).state)
    .toBe('unknown');
  await post('/crossings/{id}/field-tests', { test: 'plug' }, '215');
  ({ client } = await connect());
  await tell(true, true, false);
  await post('/crossings/{id}/acceptance', { remark: 'None' }, '215');
}

async function planAhead({ ask, post, list }, site) {
  const [from, to] = [1, 2].map((hours) => new Date(site.clock.now() + hours * 3_600_000));
  const draft = { crossings: ['210'], from, to, reason: 'Tamping' };
  const { id } = await post('/work-proposals', draft);
  for (const step of ['', '/approve', '/end']) await post(`/planned-work/{id}${step}`, draft, id);
  await post('/planned-work', draft);
  await post('/inspection-kinds', {
    name: 'k',
    everyDays: 9,
    checklist: ['Bell'],
    firstDueOn: '2020-01-01',
  });
  await post('/crossings/{id}/visits', {
    kind: 'k',
    results: [{ item: 'Bell', result: 'passed' }],
  });
  for (const path of ['/planned-work', '/inspection-kinds', '/inspections', '/visits'])
    await list(path);
  await post('/review-mail', { weekday: 1, recipients: [] });
  for (const path of ['/review-mail', '/reports/week', '/handover']) await ask(`GET ${path}`);
  await ask('DELETE /inspection-kinds/{id}', { id: 'k' });
}

async function tellATrain({ ask, post, list }, site) {
  await post('/timetable', gtfsZip(trainsPassing(aCrossing(), site.clock.now(), { t11001: 10 })));
  await expect.poll(async () => (await ask('GET /timetable')).import.step).toBe('done');
  const [{ run }] = await list('/crossings/{id}/trains');
  await post('/crossings/{id}/trains/told', { run });
  await ask('GET /trains');
  await ask('DELETE /timetable/{id}', { id: (await ask('GET /timetable')).timetable.id });
  await post('/timetable', gtfsZip());
  await expect.poll(async () => (await ask('GET /timetable')).import?.step).toBe('done');
  await ask('DELETE /timetable');
}

test('every operation, a refusal and the socket answer as the published document says', async () => {
  const site = await startSite({
    ...(await startProvider()).options,
    crossings: [
      ...['210', '213'].map((id) => aCrossing({ id, staleAfterS: 3600 })),
      aCrossing({ id: '215', gateway: 'homie', commands: [] }),
    ],
  });
  const everyone = { username: 'everyone', password: PASSWORD };
  await (await site.as('admin')).post('/users', { ...everyone, name: 'everyone', roles: ROLES });
  const caller = await site.as('everyone');
  const api = await following(caller);
  const { updates } = await caller.listen();
  const now = () => new Date(site.clock.now()).toISOString();
  const from = now();

  await tellATrain(api, site);
  await workAShift(api, site);
  await mendAFault(api, site, from);
  const { snapshot } = await caller.listen();
  await planAhead(api, site);
  await lookBack(api, from, now());
  await commission(api, site);
  await administer(api, site);

  const { schemas, responses } = api.document.components;
  expectFit(schemas.snapshot, snapshot, 'snapshot');
  expect(updates.flatMap(({ commands }) => commands)).not.toEqual([]);
  expectFit({ type: 'array', items: schemas.update }, updates, 'update');
  const { body: refusal } = await caller.post('/notes', { text: '' });
  expectFit(responses.Error.content['application/json'].schema, refusal, 'refusal');

  await api.ask('GET /session/oidc');
  await api.ask('GET /session/oidc/callback', { sent: { accept: 'text/html' } });
  await api.post('/session', everyone);
  for (const operation of ['GET /site', 'GET /openapi.json', 'DELETE /session'])
    await api.ask(operation);
  expect([...api.untried]).toEqual([]);
});

test('so do the operations that the demo adds', async () => {
  const demo = await startDemo({
    ...{ data: tempFolder(), port: 0, mqttPort: 0, minFreeMb: 0, seed: 1, historyDays: 0 },
    ...{ timeZone: 'Europe/Copenhagen', clock: new TestClock(), log: silentLog },
  });
  scope.add(demo.stop);
  const caller = new Caller(demo.url);
  const { headers } = await caller.post('/demo/session', { role: 'operator' });
  [caller.cookie] = headers.get('set-cookie').split(';');
  const { post, list, untried } = await following(caller);

  await post('/demo/session', { role: 'operator' });
  await post('/demo/faults', { crossing: '189', fault: 'stuck', present: true });
  await list('/demo/faults');
  expect([...untried].filter((operation) => operation.includes('/demo/'))).toEqual([]);
});
