import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { findServerBinary } from '../../server/store/private/binary.ts';
import { Store } from '../../server/store/store.ts';
import { worldKeys } from '../../server/store/world/keys.ts';
import { Bridge } from '../support/bridge.ts';
import { selfSignedCertificate } from '../support/certificates.ts';
import { firstOwnerOf, lacksCluster, slotOf, startCluster, startNode, startRedis } from '../support/cluster.ts';
import { Deployment } from '../support/deployment.ts';
import { OPENSSL } from '../support/optional-tools.ts';
import { Child, runCli } from '../support/processes.ts';
import { SteadyLoad } from '../support/steady-load.ts';
import { eventually, freePort } from '../support/system.ts';
import { TelnetPlayer } from '../support/telnet.ts';

/** Replication is asynchronous: only what has reached the replica survives. */
async function replicated(master, replica) {
  const offset = async (redis) => Number(/master_repl_offset:(\d+)/.exec(await redis.call('INFO', 'replication'))[1]);
  const written = await offset(master);
  await eventually(async () => (await offset(replica)) >= written);
}

it('runs two gateways and two workers on a three-node cluster, and outlasts a node', async ({ skip }) => {
  skip(await lacksCluster(), 'a cluster needs Redis 7');
  const nodes = await startCluster();
  // A plain URL of one node is enough.
  const url = `redis://:secret@127.0.0.1:${nodes[0].port}`;
  const deployment = await Deployment.start(url);
  onTestFinished(() => deployment.stop());
  const load = await SteadyLoad.start(deployment, 8);
  await load.progress();

  const connections = async () => (await nodes[1].call('CLIENT', 'LIST')).split('\n').length;
  const before = await connections();
  await Promise.all(Array.from({ length: 100 }, () => deployment.gateways[0].api.createUnit()));
  expect(await connections()).toBeLessThan(before + 20);
  for (const node of nodes) expect(await node.call('KEYS', 'ab:{u*}:*-*')).not.toEqual([]);

  for (const node of nodes.slice(0, 2)) {
    await node.child.stop('SIGKILL');
    await node.launch();
    await load.progress();
  }
  await load.stop();

  const exported = await runCli(['export', '--redis-url', url.replace('redis:', 'redis+cluster:')]);
  expect(JSON.parse(exported.stdout.trimEnd().split('\n').at(-1))).toMatchObject({ kind: 'end', units: 110 });
  expect((await runCli(['doctor', '--redis-url', url])).stdout.match(/It takes writes/g)).toHaveLength(3);
});

it.for(['one Redis', 'a cluster'])(
  'hears a notice on a channel that it had just given up, on %s',
  async (kind, { skip }) => {
    skip(kind === 'a cluster' && (await lacksCluster()), 'a cluster needs Redis 7');
    const [node] = kind === 'a cluster' ? await startCluster() : [await startRedis({ requirepass: 'secret' })];
    const store = await Store.open(`redis://:secret@127.0.0.1:${node.port}`, console);
    onTestFinished(() => store.close());
    for (let count = 0; count < 5; count++) store.notices.watch('channel', () => {})({ forGood: true });
    let calls = 0;
    store.notices.watch('channel', () => calls++);
    // Each of the six subscriptions calls the listener once it holds, and a cluster adds a few spurious calls.
    await eventually(() => calls >= 6);
    const before = calls;
    for (let count = 0; count < 20; count++) await store.notices.announce('channel');
    await expect.poll(() => calls, { timeout: 10_000 }).toBeGreaterThanOrEqual(before + 20);
  },
);

it("follows a cluster's failover of the node that holds the world", async ({ skip }) => {
  skip(await lacksCluster(), 'a cluster needs Redis 7');
  const quick = { 'cluster-node-timeout': '2000', 'repl-diskless-sync-delay': '0' };
  const nodes = await startCluster(quick);
  const master = nodes[firstOwnerOf(await slotOf(nodes, worldKeys.lease))];
  const replica = await startNode(quick);
  await replica.call('CLUSTER', 'MEET', '127.0.0.1', master.port, master.busPort);
  await eventually(async () => replica.call('CLUSTER', 'REPLICATE', await master.call('CLUSTER', 'MYID')));
  await eventually(async () => (await master.call('INFO', 'replication')).includes('state=online'));
  for (const node of nodes) await eventually(async () => (await node.call('CLUSTER', 'NODES')).includes('slave'));

  const deployment = await Deployment.start(`redis://:secret@127.0.0.1:${master.port}`);
  onTestFinished(() => deployment.stop());
  const load = await SteadyLoad.start(deployment, 8);
  await load.progress();
  // A pause lets the replica catch up, so that anything lost or repeated afterwards is our fault.
  await master.call('CLIENT', 'PAUSE', 60_000, 'WRITE');
  await replicated(master, replica);
  await master.child.stop('SIGKILL');

  await load.progress();
  expect(await replica.call('INFO', 'replication')).toContain('role:master');
  // The next host opens new connections, and the one node in its URL is gone.
  await deployment.workers[await deployment.host()].stop('SIGKILL');
  await load.progress();
  expect(await load.stop()).toBeGreaterThan(0);
});

it('follows a Sentinel failover', async () => {
  const master = await startRedis({ requirepass: 'secret', masterauth: 'secret', 'repl-diskless-sync-delay': '0' });
  const replica = await startRedis({ requirepass: 'secret', masterauth: 'secret' });
  await replica.call('REPLICAOF', '127.0.0.1', master.port);
  await eventually(async () => (await master.call('INFO', 'replication')).includes('state=online'));

  const port = await freePort();
  const config = join(replica.folder, 'sentinel.conf');
  const watch = [
    `monitor main 127.0.0.1 ${master.port} 1`,
    'auth-pass main secret',
    'down-after-milliseconds main 2000',
  ];
  writeFileSync(config, [`bind 127.0.0.1\nport ${port}`, ...watch.map((line) => `sentinel ${line}`)].join('\n'));
  const { path, env } = await findServerBinary(console.error);
  const sentinel = new Child(path, [config, '--sentinel'], { cwd: replica.folder, env: { ...env, LC_ALL: 'C' } });
  onTestFinished(async () => void (await sentinel.stop('SIGKILL')));
  await sentinel.printed(/\+slave/);

  const bridge = await Bridge.start({ redisUrl: `redis+sentinel://:secret@127.0.0.1:${port}/main` });
  onTestFinished(() => bridge.stop());
  const avatar = await bridge.createUnit();
  await bridge.putFile(avatar, 'later.as', 'media sleep 0.05\necho $x');
  await bridge.run(avatar, 'set x replicated');
  const player = await TelnetPlayer.create(bridge, 'Ann');
  await replicated(master, replica);

  await master.child.stop('SIGKILL');
  expect(await eventually(() => bridge.run(avatar, 'do later.as'))).toEqual(['replicated']);
  expect(await player.type('@echo [name(me)]')).toEqual(['Ann']);
});

it.skipIf(!OPENSSL)('connects over TLS, trusting only the CA that it is given', async () => {
  const plain = await startRedis();
  const { cert, key } = selfSignedCertificate(plain.folder);
  const port = String(await freePort());
  await startRedis({
    'tls-port': port,
    'tls-cert-file': cert,
    'tls-key-file': key,
    'tls-auth-clients': 'no',
    requirepass: 'secret',
  });

  const redisUrl = `rediss://:secret@localhost:${port}`;
  await expect(Bridge.start({ redisUrl, dataDir: plain.folder })).rejects.toThrow(/self.signed certificate/);
  const bridge = await Bridge.start({ redisUrl: `${redisUrl}?ca=${cert}` });
  onTestFinished(() => bridge.stop());
  const avatar = await bridge.createUnit();
  await bridge.putFile(avatar, 'later.as', 'media sleep 0.05\necho secure');
  expect(await bridge.run(avatar, 'do later.as')).toEqual(['secure']);
});
