import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import { WebSocket } from 'ws';
import { socketPath } from '../../schemas/console/socket.ts';
import { UnitLink } from '../../server/console/link/unit-link.ts';
import { Visitor } from '../console/people.ts';
import type { Deployment } from './deployment.ts';
import { printed, RelayClient } from './relay-client.ts';
import { eventually } from './system.ts';
import { TelnetPlayer } from './telnet.ts';

const PAUSE_MS = 40;
const MAX_MS = 15 * 60_000;

/** It sleeps, so a worker has to finish it and a poll has to fetch its output. */
const SCRIPT = 'set n = $n + 1\nmedia sleep 0.05\nset n = $n + 1\necho count $n';

/** Someone who counts upwards, and fails on seeing a number skipped or repeated. */
interface Counter {
  count: number;
  advance(): Promise<void>;
  close?(): void;
}

/** Retries as a relay does, moving to the other gateway after a failure. */
async function wearer(deployment: Deployment, index: number): Promise<Counter> {
  const urls = deployment.gateways.map(({ url }) => url);
  const relay = await RelayClient.connect(urls[index % 2]!);
  await deployment.gateways[0]!.api.putFile(relay.avatar, 'count.as', SCRIPT);
  let turn = index;
  return {
    count: 0,
    async advance() {
      const scripted = ++turn % 3 === 0;
      relay.enqueue(...(scripted ? ['chat|@do count.as'] : ['chat|@set n = $n + 1', 'chat|@echo count $n']));
      let heard = [];
      for (const deadline = Date.now() + 60_000; heard.length === 0; ) {
        assert(Date.now() < deadline, 'A command was never answered.');
        relay.url = urls[Math.floor(turn / 2) % 2]!;
        const answer = await relay.exchange(5).catch(() => undefined);
        assert((answer?.status ?? 0) < 500, 'A relay was answered with 5xx.');
        heard = printed(answer?.frames ?? []).filter((line) => line.startsWith('count'));
        if (answer?.outcome === 'ok') continue;
        turn += 2;
        await delay(PAUSE_MS);
      }
      assert.deepEqual(heard, [`count ${this.count + (scripted ? 2 : 1)}`]);
      this.count += scripted ? 2 : 1;
    },
  };
}

/** The browser's own link, signed in as the wearer. Each new socket goes to the other gateway. */
async function consoleUser(deployment: Deployment, index: number): Promise<Counter> {
  const { api } = deployment.gateways[0]!;
  const avatar = await api.createUnit();
  await api.putFile(avatar, 'count.as', SCRIPT);
  const visitor = await Visitor.wearer(api, avatar);
  const notices: string[] = [];
  let sockets = index;
  const link = new UnitLink({
    client: randomUUID(),
    open() {
      const gateway = deployment.gateways[sockets++ % 2]!;
      return new WebSocket(gateway.url.replace('http', 'ws') + socketPath(avatar), {
        headers: visitor.at(gateway.api).headers,
      });
    },
    diagnose: async () => undefined,
    onNotice: (text) => notices.push(text),
    onEnd: (why) => notices.push(why),
  });
  return {
    count: 0,
    async advance() {
      const heard: string[] = [];
      const ending = await link.run('do count.as', 'exec', (text) => heard.push(text));
      assert.deepEqual({ ending, heard, notices }, { ending: 'ok', heard: [`count ${this.count + 2}`], notices: [] });
      this.count += 2;
    },
    close: () => link.close(),
  };
}

/** Stays on the first gateway, on one connection. */
async function player(deployment: Deployment): Promise<Counter> {
  const ann = await TelnetPlayer.create(deployment.gateways[0]!, 'Ann');
  return {
    count: 0,
    async advance() {
      const heard = await ann.type('@va me=add(get(me,va),1)', '@echo count [get(me,va)]');
      assert.deepEqual(
        heard.filter((line) => line.startsWith('count')),
        [`count ${this.count + 1}`],
      );
      this.count += 1;
    },
  };
}

/** Relays, two consoles and a MARE player who keep counting, whatever happens to the servers. */
export class SteadyLoad {
  readonly #counters: Counter[];
  readonly #runs: Promise<void>[];
  #stopAt = Date.now() + MAX_MS;
  #failure: unknown;

  private constructor(counters: Counter[]) {
    this.#counters = counters;
    this.#runs = counters.map(async (counter) => {
      try {
        while (Date.now() < this.#stopAt) await counter.advance().then(() => delay(PAUSE_MS));
      } catch (error) {
        this.#failure ??= error;
      }
      counter.close?.();
    });
  }

  static async start(deployment: Deployment, wearers: number, ...others: Counter[]) {
    const relays = Array.from({ length: wearers }, (_, index) => wearer(deployment, index));
    const consoles = [0, 1].map((index) => consoleUser(deployment, index));
    return new SteadyLoad([...(await Promise.all([player(deployment), ...relays, ...consoles])), ...others]);
  }

  /** Waits until everyone has begun and finished a command. Says how long that took the world, and the last unit. */
  async progress() {
    const start = performance.now();
    const seconds = await Promise.all(
      this.#counters.map(async (counter) => {
        const underWay = counter.count;
        await eventually(() => this.#failure ?? counter.count > underWay);
        const begun = counter.count;
        await eventually(() => this.#failure ?? counter.count > begun);
        return (performance.now() - start) / 1000;
      }),
    );
    if (this.#failure) throw this.#failure;
    return { world: seconds[0]!, units: Math.max(...seconds.slice(1)) };
  }

  /** Returns the sum of all the counts. */
  async stop() {
    this.#stopAt = 0;
    await Promise.all(this.#runs);
    if (this.#failure) throw this.#failure;
    return this.#counters.reduce((sum, { count }) => sum + count, 0);
  }
}
