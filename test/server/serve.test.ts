import { readdirSync, readFileSync, statSync } from 'node:fs';
import { getPriority } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { installAdvice } from '../../server/store/private/binary.ts';
import { runCli, spawnServer } from '../support/processes.ts';
import { TestRedis } from '../support/redis.ts';
import { eventually, isRunning, removeFolder, temporaryFolder } from '../support/system.ts';

let folder: string;
let dataDir: string;
let servers = [];

beforeEach(() => {
  folder = temporaryFolder();
  dataDir = join(folder, 'data');
});
afterEach(async () => {
  for (const server of servers.reverse()) await server.stop();
  servers = [];
  removeFolder(folder);
});

async function serve(args = [], options = {}) {
  const server = await spawnServer(['--data-dir', dataDir, ...args], options);
  servers.push(server);
  return server;
}

const redisPid = () => Number(readFileSync(join(dataDir, 'redis/redis.pid'), 'utf8'));

it('keeps data and generated secrets over a restart, and stops its Redis', async () => {
  const unset = { env: { ARES_BRIDGE_ADMIN_TOKEN: '', ARES_BRIDGE_GOD_PASSWORD: '' } };
  const secrets = () => JSON.parse(readFileSync(join(dataDir, 'server.json'), 'utf8'));
  const first = await serve([], unset);
  const { adminToken, godPassword } = secrets();
  const pid = redisPid();
  const unit = '/v1/units/d69ca06e-aa22-49e4-86e1-42677e26f3f5';
  await first.api.anonymous.put(unit).auth(adminToken, { type: 'bearer' }).send({ displayName: 'Ada' }).expect(200);
  expect(statSync(join(dataDir, 'server.json')).mode & 0o077).toBe(0);
  expect(statSync(join(dataDir, 'redis')).mode & 0o077).toBe(0);

  expect(await first.stop('SIGINT')).toBe(0);
  expect(isRunning(pid)).toBe(false);
  expect(first.stdout + first.stderr).not.toMatch(new RegExp(`${adminToken}|${godPassword}`));

  const second = await serve([], unset);
  expect(secrets()).toEqual({ url: second.url, adminToken, godPassword });
  await second.api.anonymous.get(`${unit}/lsd`).auth(adminToken, { type: 'bearer' }).expect(200);
});

it('replaces the Redis that a crash left running, in a folder too deep for a socket', async () => {
  dataDir = join(folder, 'a folder with a long name '.repeat(5), 'data');
  const crashed = await serve();
  const avatar = await crashed.api.createUnit();
  await crashed.api.run(avatar, 'set x 42');
  const leftover = redisPid();
  await crashed.stop('SIGKILL');
  expect(isRunning(leftover)).toBe(true);

  const next = await serve();
  expect(await next.api.run(avatar, 'echo $x')).toEqual(['42']);
  expect(redisPid()).not.toBe(leftover);
  await eventually(() => !isRunning(leftover));
});

it('restarts a Redis that was killed, with nothing acknowledged lost', async () => {
  const { api } = await serve();
  const avatar = await api.createUnit();
  await api.run(avatar, 'set x kept');
  process.kill(redisPid(), 'SIGKILL');
  expect(await eventually(() => api.run(avatar, 'echo $x'))).toEqual(['kept']);
});

it.runIf(process.platform === 'linux')("lowers its helper threads' priority, and not its own or Redis's", async () => {
  const { pid } = (await serve()).process;
  const helpers = readdirSync(`/proc/${pid}/task`).filter((thread) => getPriority(Number(thread)) > getPriority(pid));
  expect(helpers.length).toBeGreaterThanOrEqual(4);
  expect([getPriority(pid), getPriority(redisPid())]).toEqual([getPriority(), getPriority()]);
});

it('refuses a port in use, leaving the first server and its Redis alone', async () => {
  const first = await serve();
  const { port } = new URL(first.url);
  const second = await runCli(['serve', '--data-dir', dataDir, '--port', port, '--telnet-port', '0']);
  expect(second.code).toBe(1);
  expect(second.stderr).toContain(`Cannot listen on 127.0.0.1:${port} (--host, --port): it is already in use.`);
  await first.api.createUnit();
});

it("refuses a wrong Redis password, and a newer release's data untouched", async () => {
  const redis = await TestRedis.start({ requirepass: 'right' });
  const withPassword = (password) =>
    runCli(['serve', '--data-dir', dataDir, '--redis-url', redis.url.replace('//', `//:${password}@`)]);
  try {
    expect(await withPassword('hunter2')).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/--redis-url.*WRONGPASS/),
    });
    await redis.call('HSET', 'ab:meta', 'format', 99);
    expect(await withPassword('right')).toMatchObject({ code: 1, stderr: expect.stringContaining('has format 99') });
    expect(await redis.call('KEYS', '*')).toEqual(['ab:meta']);
    expect(await redis.call('HGETALL', 'ab:meta')).toEqual(['format', '99']);
  } finally {
    await redis.stop();
  }
});

it('sends the stored token to no other machine, and says so', async () => {
  await serve([], { env: { ARES_BRIDGE_ADMIN_TOKEN: '' } });
  const invite = (...args) =>
    runCli(['invite', '--data-dir', dataDir, ...args], { env: { ARES_BRIDGE_ADMIN_TOKEN: '' } });
  expect(await invite()).toMatchObject({ code: 0 });
  expect(await invite('--url', 'https://bridge.invalid')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('is sent only to this machine'),
  });
});

it.each([
  ['  darwin', 'brew install redis'],
  ['rocky rhel centos fedora linux', 'sudo dnf install valkey'],
  ['  win32', 'docker run'],
])('tells a user of "%s" the line to run', (system, line) => {
  expect(installAdvice(system).split('\n').at(-1)).toContain(line);
});
