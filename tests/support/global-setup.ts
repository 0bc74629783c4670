import { startCluster } from './postgresql';

export default async function setUp() {
  // Each project runs this, and they share the one cluster.
  if (process.env.LEDVOGTER_TEST_CLUSTER) return;
  const cluster = await startCluster();
  process.env.LEDVOGTER_TEST_CLUSTER = cluster.url;
  return cluster.remove;
}
