import type { RelayEvent } from '../../schemas/relay/events.ts';
import type { Frame } from '../../schemas/relay/frames.ts';
import { RelayClient } from '../support/relay-client.ts';
import { Connection } from './connection.ts';
import { cpuSeconds } from './usage.ts';

export const EXCHANGE = '/relay/v1/exchange';

const CONNECTIONS = 128;
const ROUND_MS = 500;
const WARM_UP_ROUNDS = 8;
const ROUNDS = 30;

/** Runs `task` for 0 to `count` - 1, a few at a time. */
export async function inBatches<Value>(count: number, task: (index: number) => Promise<Value>) {
  const results: Value[] = [];
  let next = 0;
  const work = async () => {
    for (let index = next++; index < count; index = next++) results[index] = await task(index);
  };
  await Promise.all(Array.from({ length: 64 }, work));
  return results;
}

/** What an RLV viewer, and a prim that began empty and takes every write, have to say to these frames. */
function answersTo({ avatar }: RelayClient, frames: Frame[]): RelayEvent[] {
  return frames.flatMap((frame): RelayEvent[] => {
    if (frame.kind === 'listen' && frame.listen === 'rlv-version') {
      const wearer = { speaker: avatar, owner: avatar, root: avatar, name: 'Test Unit', attached: false, metres: 0 };
      return [{ kind: 'heard', listen: frame.listen, channel: frame.channel, ...wearer, text: 'RestrainedLove' }];
    }
    if (frame.kind === 'lsd-rules') return [{ kind: 'lsd-audit', checksum: 0 }];
    if (frame.kind === 'lsd-list') return [{ kind: 'lsd-listing', first: true, last: true, keys: [], digests: [] }];
    return frame.kind === 'lsd-write' && frame.digest ? [{ kind: 'lsd-wrote', key: frame.key, outcome: 'done' }] : [];
  });
}

/** Exchanges until the mirror has nothing more to write. */
export async function settleMirror(relay: RelayClient, frames: Frame[] = []) {
  let answers = answersTo(relay, frames);
  do answers = answersTo(relay, await relay.drain(...answers));
  while (answers.length > 0);
}

export function connectRelays(url: string, count: number) {
  return inBatches(count, async () => {
    const relay = await RelayClient.pair(url);
    await settleMirror(relay, await relay.start());
    return relay;
  });
}

/** Takes a reply's frames, and queues the mirror's answers for the next request. */
export function acceptReply(relay: RelayClient, { status, body }: { status: number; body: string }) {
  if (status !== 200) throw new Error(`The server answered ${status}: ${body}`);
  relay.queue.length = 0;
  const frames = relay.take(body.split('\n').slice(2));
  relay.enqueue(...answersTo(relay, frames));
  return frames;
}

/** One signed exchange that carries one command, whose output is checked. */
export async function echo(relay: RelayClient, connection: Pick<Connection, 'post'>) {
  const word = `line ${relay.lastEvent}`;
  relay.enqueue(`chat|@echo ${word}`);
  const frames = acceptReply(relay, await connection.post(EXCHANGE, relay.compose()));
  if (!frames.some((frame) => frame.kind === 'print' && frame.text === word))
    throw new Error(`No "${word}" came back.`);
}

/** The same, for a command that also changes linkset data: it writes history, and the mirror sends the entry down. */
export async function set(relay: RelayClient, connection: Pick<Connection, 'post'>) {
  relay.enqueue('chat|@set n = $n + 1');
  const frames = acceptReply(relay, await connection.post(EXCHANGE, relay.compose()));
  if (!frames.some(({ kind }) => kind === 'lsd-write')) throw new Error('No write came back.');
}

/** The two in turn for each relay, as in the fleet. */
export function mixed(): typeof echo {
  const wroteLast = new Set<RelayClient>();
  return (relay, connection) => {
    if (wroteLast.delete(relay)) return echo(relay, connection);
    wroteLast.add(relay);
    return set(relay, connection);
  };
}

export interface Subject {
  url: string;
  pids: number[];
  relays: RelayClient[];
  exchange: typeof echo;
}

/** Sends as fast as answers come, taking the relays in turn. CPU time is the server's and Redis's together. */
function saturator({ url, pids, relays, exchange }: Subject) {
  const lanes = Array.from({ length: CONNECTIONS }, (_, lane) => ({
    own: relays.filter((_, index) => index % CONNECTIONS === lane),
    connection: new Connection(url),
    turn: 0,
  }));
  const total = { count: 0, seconds: 0, cpu: 0 };
  return {
    async round(counts: boolean) {
      const before = { time: performance.now(), cpu: cpuSeconds(...pids) };
      let count = 0;
      const work = async (lane) => {
        for (; performance.now() - before.time < ROUND_MS; count++) {
          await exchange(lane.own[lane.turn++ % lane.own.length], lane.connection);
        }
      };
      await Promise.all(lanes.map(work));
      if (!counts) return;
      total.count += count;
      total.seconds += (performance.now() - before.time) / 1000;
      total.cpu += cpuSeconds(...pids) - before.cpu;
    },
    finish() {
      for (const { connection } of lanes) connection.close();
      return { perSecond: total.count / total.seconds, cpuMicroseconds: (total.cpu / total.count) * 1e6 };
    },
  };
}

/** The subjects take many short turns, so that a shared machine's slow spells fall on all alike. */
export async function compare<Name extends string>(subjects: Record<Name, Subject>) {
  const runs = Object.entries<Subject>(subjects).map(([name, subject]) => [name, saturator(subject)] as const);
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) for (const [, run] of runs) await run.round(round >= 0);
  const results = Object.fromEntries(runs.map(([name, run]) => [name, run.finish()]));
  return results as Record<Name, (typeof results)[string]>;
}
