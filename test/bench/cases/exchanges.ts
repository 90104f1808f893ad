import { randomUUID } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { Child } from '../../support/processes.ts';
import { TestRedis } from '../../support/redis.ts';
import { RelayClient } from '../../support/relay-client.ts';
import { atLeast, type BenchCase, figure } from '../case.ts';
import { compare, connectRelays, echo, mixed, set } from '../load.ts';
import { startStack } from '../stack.ts';
import { watchHost } from '../usage.ts';

const UNITS = 1000;

async function startBaseline(kind: 'bare' | 'bullmq') {
  const redis = await TestRedis.start();
  const program = fileURLToPath(new URL('../baseline.ts', import.meta.url));
  const server = new Child(process.execPath, ['--import', 'tsx', program, kind, redis.url]);
  const [url] = await server.printed(/http:\S+(?=\n)/);
  return {
    url,
    pids: [server.process.pid!, redis.child.process.pid!],
    relays: Array.from({ length: UNITS }, () => new RelayClient(url, randomUUID(), 'unchecked')),
    exchange: echo,
    stop: () => server.stop().then(() => redis.stop()),
  };
}

export const exchanges: BenchCase = {
  name: 'exchanges',
  async run() {
    const servers = [await startStack(), await startBaseline('bare'), await startBaseline('bullmq')] as const;
    try {
      const bridge = { ...servers[0], relays: await connectRelays(servers[0].url, UNITS) };
      const withheld = watchHost();
      const results = await compare({
        'ares-bridge, @echo': { ...bridge, exchange: echo },
        'Bare Fastify, zod and one Lua commit': servers[1],
        'A BullMQ job per request': servers[2],
        'ares-bridge, @set': { ...bridge, exchange: set },
        'ares-bridge, the two in turn': { ...bridge, exchange: mixed() },
      });
      const [echoes, bare, jobs, sets, both] = Object.values(results).map(({ perSecond }) => perSecond);
      return [
        ...Object.entries(results).map(([name, { perSecond, cpuMicroseconds }]) => ({
          measure: `${name} (${figure(cpuMicroseconds)} µs of CPU each)`,
          value: `${figure(perSecond)}/s`,
        })),
        atLeast('@echo against the bare server', echoes / bare, 0.5, '×'),
        atLeast('@echo against a job per request', echoes / jobs, 3, '×'),
        atLeast('@set, with history and mirror, against the bare server', sets / bare, 0.5, '×'),
        atLeast('@set, with history and mirror, against a job per request', sets / jobs, 3, '×'),
        atLeast('The two in turn, against the bare server', both / bare, 0.5, '×'),
        atLeast('The two in turn, against a job per request', both / jobs, 3, '×'),
        withheld(),
      ];
    } finally {
      for (const server of servers) await server.stop();
    }
  },
};
