import { onTestFinished } from 'vitest';
import { shortfallOf } from '../../server/store/version.ts';
import { TestRedis } from './redis.ts';
import { eventually, freePort } from './system.ts';

const SLOT_RANGES = [
  [0, 5460],
  [5461, 10_922],
  [10_923, 16_383],
];

/** The index of the node that `startCluster` gives this slot to. */
export const firstOwnerOf = (slot: number) => SLOT_RANGES.findIndex(([, last]) => slot <= last);

export const slotOf = (nodes, key) => nodes[0].call('CLUSTER', 'KEYSLOT', key);

/** Like the nodes below, it is stopped when the test ends. */
export async function startRedis(settings = {}) {
  const redis = await TestRedis.start(settings);
  onTestFinished(() => redis.stop());
  return redis;
}

export async function startNode(settings = {}) {
  const busPort = String(await freePort());
  const secured = { requirepass: 'secret', masterauth: 'secret' };
  const node = await startRedis({ 'cluster-enabled': 'yes', 'cluster-port': busPort, ...secured, ...settings });
  return Object.assign(node, { busPort });
}

export async function lacksCluster() {
  const version = /redis_version:(\S+)/.exec(await (await startRedis()).call('INFO', 'server'))[1];
  return shortfallOf(version, true) !== undefined;
}

export async function startCluster(settings = {}) {
  const nodes = [];
  for (const [first, last] of SLOT_RANGES) {
    const node = await startNode(settings);
    await node.call('CLUSTER', 'ADDSLOTSRANGE', first, last);
    await nodes[0]?.call('CLUSTER', 'MEET', '127.0.0.1', node.port, node.busPort);
    nodes.push(node);
  }
  for (const node of nodes)
    await eventually(async () => (await node.call('CLUSTER', 'INFO')).includes('cluster_state:ok'));
  return nodes;
}
