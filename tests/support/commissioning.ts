import { connectAsync } from 'mqtt';
import { expect } from 'vitest';
import { CONTACT_PROFILE } from './gateways';
import { scope } from './scope';

/** Puts a crossing behind a contact gateway, and takes it through commissioning by the published API. */
export async function commission({ ask, post }, site, id) {
  await post('/gateways', { ...CONTACT_PROFILE, name: 'relays', settleMs: 0 });
  await post('/crossings/{id}/cells', { cells: { gateway: 'relays' } }, id);
  const box = await connectAsync(site.mqttUrl(), { username: id, password: `pw-${id}` });
  scope.add(() => box.endAsync(true));
  async function tell(...values) {
    for (const [index, value] of values.entries())
      await box.publishAsync(`io/${id}/S${index + 1}`, String(value), { qos: 1 });
  }
  await tell(1, 1, 0);
  await tell(0, 0, 1);
  await post('/crossings/{id}/field-tests', { test: 'wire' }, id);
  await tell(1, 1, 0);
  await post('/crossings/{id}/acceptance', { remark: 'H1 and H3 are not wired' }, id);
  expect((await ask('GET /crossings/{id}/commissioning', { id })).isAccepted).toBe(true);
}
