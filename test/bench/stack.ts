import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { spawnServer } from '../support/processes.ts';
import { TestRedis } from '../support/redis.ts';
import { removeFolder, temporaryFolder } from '../support/system.ts';

async function serve(folder: string, args: string[]) {
  const flags = ['--throwaway', '--data-dir', folder, ...args];
  return spawnServer(flags, { env: { NODE_OPTIONS: process.env.SERVER_NODE_OPTIONS } });
}

/** The built server in its own process, on its own Redis with the private Redis's settings. */
export async function startStack(args: string[] = []) {
  const redis = await TestRedis.start();
  const server = await serve(redis.folder, ['--redis-url', redis.url, ...args]);
  return {
    url: server.url,
    telnetPort: server.telnetPort,
    api: server.api,
    pids: [server.process.pid!, redis.child.process.pid!],
    async stop() {
      await server.stop();
      await redis.stop();
    },
  };
}

/** The built server as one machine runs it, with its private Redis. */
export async function startAlone() {
  const folder = temporaryFolder();
  const server = await serve(folder, []);
  const redisFile = (name: string) => readFileSync(join(folder, 'redis', name), 'utf8');
  return {
    url: server.url,
    pids: [server.process.pid!, Number(redisFile('redis.pid'))],
    /** Goes up by one with each rewrite of the append-only file. */
    aofNumber: () => Number(/ seq (\d+) type b/.exec(redisFile('appendonlydir/appendonly.aof.manifest'))![1]),
    stop: () => server.stop().then(() => removeFolder(folder)),
  };
}
