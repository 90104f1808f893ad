import { setTimeout as delay } from 'node:timers/promises';
import { expect, it, onTestFinished } from 'vitest';
import { unitKeys } from '../../server/store/keys.ts';
import { Store } from '../../server/store/store.ts';
import { Bridge } from '../support/bridge.ts';
import { firstOwnerOf, lacksCluster, slotOf, startCluster } from '../support/cluster.ts';
import { Deployment } from '../support/deployment.ts';
import { SteadyLoad } from '../support/steady-load.ts';
import { eventually } from '../support/system.ts';

/** Opens the move of a slot to the next node, by the steps that `redis-cli --cluster reshard` takes. */
async function beginMove(nodes, slot) {
  const index = firstOwnerOf(slot);
  const [from, to] = [nodes[index], nodes[(index + 1) % nodes.length]];
  const [fromId, toId] = [await from.call('CLUSTER', 'MYID'), await to.call('CLUSTER', 'MYID')];
  await to.call('CLUSTER', 'SETSLOT', slot, 'IMPORTING', fromId);
  await from.call('CLUSTER', 'SETSLOT', slot, 'MIGRATING', toId);
  const moveKey = (key) => from.call('MIGRATE', '127.0.0.1', to.port, key, 0, 5000, 'AUTH', 'secret');
  const nextKey = async () => (await from.call('CLUSTER', 'GETKEYSINSLOT', slot, 1))[0];
  return {
    to,
    moveKey,
    async finish() {
      for (let key = await nextKey(); key; key = await nextKey()) await moveKey(key);
      for (const node of new Set([to, from, ...nodes])) await node.call('CLUSTER', 'SETSLOT', slot, 'NODE', toId);
    },
  };
}

it('makes no half of a commit while only half of a unit has moved', async ({ skip }) => {
  skip(await lacksCluster(), 'a cluster needs Redis 7');
  const nodes = await startCluster();
  const bridge = await Bridge.start({ redisUrl: `redis://:secret@127.0.0.1:${nodes[0].port}`, role: 'gateway' });
  onTestFinished(() => bridge.stop());
  const avatar = await bridge.createUnit();
  const write = (text) =>
    bridge.runtime.units.step(avatar, (unit) => {
      unit.fields.set('probe', text);
      unit.archive.set('probe', text);
    });
  await write('before');

  const move = await beginMove(nodes, await slotOf(nodes, unitKeys(avatar).archive));
  await move.moveKey(unitKeys(avatar).archive);
  await Promise.all([write('after'), delay(300).then(move.finish)]);

  const { fields, archive } = await bridge.runtime.store.units.load(avatar, true);
  expect([fields.get('probe'), archive.get('probe')]).toEqual(['after', 'after']);
});

it('hears notices on a channel whose slot has moved', async ({ skip }) => {
  skip(await lacksCluster(), 'a cluster needs Redis 7');
  const nodes = await startCluster();
  const store = await Store.open(`redis://:secret@127.0.0.1:${nodes[0].port}`, console);
  onTestFinished(() => store.close());
  let calls = 0;
  store.notices.watch('channel', () => calls++);
  await eventually(() => calls > 0);

  const move = await beginMove(nodes, await slotOf(nodes, 'channel'));
  await move.finish();
  await eventually(async () => (await move.to.call('PUBSUB', 'SHARDCHANNELS')).includes('channel'));
  const before = calls;
  for (let count = 0; count < 20; count++) await store.notices.announce('channel');
  await expect.poll(() => calls, { timeout: 10_000 }).toBeGreaterThanOrEqual(before + 20);
});

it('serves everyone while every slot in use moves to another node', async ({ skip }) => {
  skip(await lacksCluster(), 'a cluster needs Redis 7');
  const nodes = await startCluster();
  const deployment = await Deployment.start(`redis://:secret@127.0.0.1:${nodes[0].port}`);
  onTestFinished(() => deployment.stop());
  const load = await SteadyLoad.start(deployment, 8);
  await load.progress();

  const keys = (await Promise.all(nodes.map((node) => node.call('KEYS', '*')))).flat();
  const slots = new Set(await Promise.all(keys.map((key) => slotOf(nodes, key))));
  for (const slot of slots) await (await beginMove(nodes, slot)).finish();

  await load.progress();
  expect(await load.stop()).toBeGreaterThan(0);
});
