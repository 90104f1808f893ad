import { setTimeout as delay } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { POLL_SECONDS } from '../../../schemas/relay/constants.ts';
import type { RelayClient } from '../../support/relay-client.ts';
import { atMost, type BenchCase, figure, percentile } from '../case.ts';
import { Connection, ConnectionPool } from '../connection.ts';
import { acceptReply, connectRelays, EXCHANGE, echo, inBatches, set } from '../load.ts';
import { startAlone } from '../stack.ts';
import { cpuSeconds, peakMib, watchHost } from '../usage.ts';

const UNITS = 10_000;
const PERIOD_MS = 5000;
const WARM_UP_PERIODS = 2;
/** Long enough to take in a full garbage collection and a rewrite of Redis's file, which make the tail. */
const PERIODS = 36;
const POLLING_PERIODS = 12;
const POOL_CONNECTIONS = 512;

type Command = typeof echo;

interface Wearer {
  /** Resolves when the command's frame has come. */
  send: (command: Command) => Promise<void>;
  /** What the relay does next, before another command. */
  followUp: () => Promise<void>;
}

/** As the shipped relay does, it acknowledges a reply's frames in a request of their own. */
function pushedTo(relay: RelayClient, connection: Connection): Wearer {
  return {
    send: (command) => command(relay, connection),
    followUp: async () => void acceptReply(relay, await connection.post(EXCHANGE, relay.compose())),
  };
}

/** A relay that is denied a URL keeps a poll parked on its own connection, and sends events beside it. */
function poller(relay: RelayClient, connection: Connection, pool: ConnectionPool): Wearer {
  let parked: Promise<unknown> | undefined;
  return {
    send: (command) => command(relay, pool),
    async followUp() {
      await parked;
      // A request that carries events is not parked, so the mirror's answer goes first.
      if (relay.queue.length > 0) acceptReply(relay, await pool.post(EXCHANGE, relay.compose()));
      parked = connection.post(`${EXCHANGE}?wait=${POLL_SECONDS}`, relay.compose());
    },
  };
}

/** Every other command changes linkset data. Latency runs from when a command was due, so a late sender hides nothing. */
async function sendOnSchedule(wearers: Wearer[], periods: number) {
  const latencies = new Float64Array(UNITS * (WARM_UP_PERIODS + periods));
  const busy: (Promise<void> | undefined)[] = wearers.map(() => undefined);
  const start = performance.now();
  const dueAt = (number: number) => start + (number * PERIOD_MS) / UNITS;
  const send = async (number: number, earlier: Promise<void> | undefined) => {
    const wearer = wearers[number % UNITS]!;
    await earlier;
    await wearer.send((number + Math.floor(number / UNITS)) % 2 ? echo : set);
    latencies[number] = performance.now() - dueAt(number);
    await wearer.followUp();
  };
  // One loop rather than a timer for each unit, or the generator's own garbage would show in the tail.
  for (let number = 0; number < latencies.length; number++) {
    while (dueAt(number) > performance.now()) await delay(1);
    busy[number % UNITS] = send(number, busy[number % UNITS]);
  }
  await Promise.all(busy);
  return [...latencies.subarray(UNITS * WARM_UP_PERIODS)];
}

async function measure(label: string, { pids, aofNumber }, wearers: Wearer[], periods: number) {
  const before = { time: performance.now(), cpu: cpuSeconds(...pids), aof: aofNumber() };
  const withheld = watchHost();
  const latencies = await sendOnSchedule(wearers, periods);
  const cores = (cpuSeconds(...pids) - before.cpu) / ((performance.now() - before.time) / 1000);
  const [server, redis] = pids.map(peakMib);
  const at = (share: number) => `${figure(percentile(latencies, share))} ms`;
  return [
    atMost(`${label}: p99 from event to frame`, percentile(latencies, 0.99), 50, ' ms'),
    { measure: `  p50, on ${figure(cores)} cores`, value: at(0.5) },
    { measure: `  p99.9 (rewrites of Redis's file: ${aofNumber() - before.aof})`, value: at(0.999) },
    atMost(`  peak memory of the server (Redis: ${figure(redis)} MiB)`, server, 1024, ' MiB'),
    withheld(),
  ];
}

/** Each unit keeps a connection open. */
export const fleet: BenchCase = {
  name: 'fleet',
  async run() {
    // The generator's own pauses count as latency, so it trades memory for fewer of them.
    setFlagsFromString('--no-allocation-site-pretenuring');
    setFlagsFromString('--heap-growing-percent=1000');
    const stack = await startAlone();
    try {
      const relays = await connectRelays(stack.url, UNITS);
      const connections = await inBatches(UNITS, async (index) => {
        const connection = new Connection(stack.url);
        await echo(relays[index]!, connection);
        return connection;
      });
      const wearers = relays.map((relay, index) => pushedTo(relay, connections[index]!));
      const results = await measure('10,000 units', stack, wearers, PERIODS);

      const pool = new ConnectionPool(stack.url, POOL_CONNECTIONS);
      const polling = relays.map((relay, index) => poller(relay, connections[index]!, pool));
      results.push(...(await measure('The same, all with a parked poll', stack, polling, POLLING_PERIODS)));
      for (const each of [pool, ...connections]) each.close();
      return results;
    } finally {
      await stack.stop();
    }
  },
};
