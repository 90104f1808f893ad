import { setMaxListeners } from 'node:events';
import type { Logger } from 'pino';
import type { Settings } from '../../schemas/settings.ts';
import { WORLD_COURIER } from '../ares/play/session.ts';
import type { Environment } from '../mare/engine/game.ts';
import type { Store } from '../store/store.ts';
import { type QueueDepth, WakeQueues } from '../store/wake-queues.ts';
import { Credentials } from './console/credentials.ts';
import type { Workshop } from './console/workshop.ts';
import { Link } from './link/link.ts';
import { PUSH_TIMER, queueFrames } from './link/outbox.ts';
import { Pairing } from './link/pairing.ts';
import { pushCourier } from './link/push.ts';
import { PushClient } from './link/push-client.ts';
import { createPushPolicy } from './link/push-policy.ts';
import { Metrics } from './metrics.ts';
import { RateLimit } from './rate-limit.ts';
import type { OperatorSecrets } from './secrets.ts';
import { Feeds } from './units/feeds.ts';
import { Scheduler } from './units/scheduler.ts';
import { UnitHost } from './units/unit-host.ts';
import { UnitService } from './units/unit-service.ts';
import { type Courier, Waker } from './units/waker.ts';
import { WorldService } from './world/world-service.ts';

const UNIT_COMMANDS_PER_SECOND = 200;
const UNIT_COMMAND_BURST = 2000;
/** Second Life lets a relay make little more than one. */
const RELAY_REQUESTS_PER_SECOND = 10;
const RELAY_REQUEST_BURST = 200;
const GRANT_REQUESTS_PER_SECOND = 20;
const GRANT_REQUEST_BURST = 200;

/** One process's view of the units and the world. The gateway reaches everything through it. */
export class Runtime {
  readonly settings: Settings;
  readonly secrets: OperatorSecrets;
  readonly store: Store;
  readonly log: Logger;
  readonly metrics = new Metrics();
  readonly units: UnitHost;
  readonly feeds: Feeds;
  readonly unitService: UnitService;
  readonly link: Link;
  readonly pairing: Pairing;
  readonly world: WorldService;
  readonly credentials: Credentials;
  /** For each session and API token. */
  readonly grantRate: RateLimit;
  /** Set by the CLI, once a gateway listens. */
  workshop: Workshop | undefined;
  /** By timer name. They run in processes that work. */
  readonly couriers = new Map<string, Courier>();
  /** `--public-url`, or else the address that this process listens on. */
  publicUrl: string;
  readonly #queues: WakeQueues;
  readonly #waker: Waker;
  readonly #pushClient: PushClient;
  readonly #drain = new AbortController();

  constructor(settings: Settings, secrets: OperatorSecrets, store: Store, log: Logger) {
    this.settings = settings;
    this.secrets = secrets;
    this.store = store;
    this.log = log;
    this.publicUrl = settings.publicUrl ?? '';
    setMaxListeners(0, this.#drain.signal);

    const { metrics, couriers } = this;
    this.#queues = new WakeQueues(store.connections, settings.queueShards);
    this.units = new UnitHost({
      store: store.units,
      scheduler: new Scheduler({ queues: this.#queues, connections: store.connections, draining: this.draining }),
      queueFrames,
      publicUrl: () => this.publicUrl,
      cacheBytes: settings.cacheMib * 2 ** 20,
      metrics,
    });
    this.feeds = new Feeds(store.units);
    const commandRate = this.rateLimit(UNIT_COMMANDS_PER_SECOND, UNIT_COMMAND_BURST);
    this.unitService = new UnitService(this.units, this.feeds, store.units, commandRate);
    this.credentials = new Credentials(store, this.units, secrets.adminToken);
    this.grantRate = this.rateLimit(GRANT_REQUESTS_PER_SECOND, GRANT_REQUEST_BURST);

    const policy = createPushPolicy(settings.pushHosts.split(/[\s,]+/), settings.pushLoopback);
    const rate = this.rateLimit(RELAY_REQUESTS_PER_SECOND, RELAY_REQUEST_BURST);
    this.link = new Link({ units: this.units, policy, rate, log });
    this.draining.addEventListener('abort', () => this.link.drain());
    this.pairing = new Pairing(store.tickets, this.units);
    this.#pushClient = new PushClient(policy);
    couriers.set(PUSH_TIMER, pushCourier(this.units, this.#pushClient, metrics));

    this.world = new WorldService(store.connections, this.units, settings, log);
    couriers.set(WORLD_COURIER, this.world.unitMail.courier);

    this.#waker = new Waker({ store, queues: this.#queues, units: this.units, couriers, metrics, log });
    this.#measureStore();
  }

  /** Aborts when the process starts to shut down: whatever is parked should answer now. */
  get draining(): AbortSignal {
    return this.#drain.signal;
  }

  /** A limit that `--throwaway` lifts. */
  rateLimit(perSecond: number, burst: number): RateLimit {
    return new RateLimit(perSecond, this.settings.throwaway ? Infinity : burst);
  }

  queueDepths(): Promise<QueueDepth[]> {
    return this.#queues.depths();
  }

  /** Starts what a worker does. A test may give the world its own clock and dice. */
  async startWorking(worldEnvironment?: Environment): Promise<void> {
    this.#waker.start();
    this.world.standBy(this.secrets.godPassword, this.metrics, worldEnvironment);
  }

  async isReady(): Promise<boolean> {
    return !this.draining.aborted && (await this.store.isReachable());
  }

  drain(): void {
    this.#drain.abort();
  }

  async close(): Promise<void> {
    this.drain();
    this.#waker.stop();
    await this.world.close();
    await this.#pushClient.close();
    await this.#queues.close();
  }

  #measureStore(): void {
    this.metrics.gauge('redis_up', 'Whether Redis answers this process', [], async (gauge) => {
      gauge.set(Number(await this.store.isReachable()));
    });
    this.metrics.gauge('queue_jobs', 'Wake-up jobs, over all processes', ['queue', 'state'], async (gauge) => {
      gauge.reset();
      if (!(await this.store.isReachable())) return;
      for (const { queue, ...states } of await this.queueDepths()) {
        for (const [state, jobs] of Object.entries(states)) gauge.set({ queue, state }, jobs);
      }
    });
  }
}
