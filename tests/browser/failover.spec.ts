import { expect } from '@playwright/test';
import { fetchOverTls, startDeployedMosquitto, startDeployedProxy } from '../support/deployed';
import { startPair } from '../support/pair';
import { startCluster } from '../support/postgresql';
import { FAULTY, OPEN } from '../support/samples';
import { scope } from '../support/scope';
import { alarmRow, button, test } from './desk';

test('behind the shipped proxy, a screen follows a failover by itself', async ({ openDesk }) => {
  const [cluster, mosquitto] = [await startCluster(), await startDeployedMosquitto(['210'])];
  scope.add(cluster.remove);
  const options = [...mosquitto.arguments, '--trust-proxy', '127.0.0.1'];
  const { active, standby } = await startPair(undefined, options, { clusterUrl: cluster.url });
  const proxy = await startDeployedProxy([active.url, standby.url]);
  const statusOf = (path) =>
    fetchOverTls(proxy.url + path, proxy.ca).then(
      ({ status }) => status,
      () => 0,
    );
  await expect
    .poll(() => Promise.all(['/readyz', '/readyz', '/metrics'].map(statusOf)))
    .toEqual([200, 200, 403]);

  const page = await openDesk(proxy, 'operator', '/', { ignoreHTTPSErrors: true });
  expect(await page.context().cookies()).toMatchObject([{ secure: true }, { secure: true }]);
  const gateway = await active.gateway('210', { ca: mosquitto.ca });
  await gateway.report(FAULTY);
  await button(alarmRow(page, 'Stor fejl'), 'Kvittér').click();
  await expect(alarmRow(page, 'Stor fejl')).toContainText('operator');

  active.child.kill('SIGSTOP');
  await gateway.report({ ...OPEN, noMajorFault: false, noMinorFault: false });
  await expect(page.getByText('Ingen forbindelse til serveren')).toBeVisible();
  await expect(alarmRow(page, 'Lille fejl')).toBeVisible();
  await expect(alarmRow(page, 'Stor fejl')).toContainText('operator');
  await expect(page.getByText('Ingen forbindelse til serveren')).toBeHidden();
});
