import { setTimeout as delay } from 'node:timers/promises';
import { Cluster, Redis } from 'ioredis';
import { errors } from '../../schemas/errors.ts';
import type { StoreLog } from './log.ts';
import { parseRedisUrl, type RedisTarget } from './redis-url.ts';

export type RedisClient = Redis | Cluster;

/**
 * - `commands` fails within seconds and never resends, so a write is applied at most once.
 * - `patient` waits for ever and resends, as BullMQ, blocking reads and subscriptions need.
 */
export type ClientKind = 'commands' | 'patient';

const COMMAND_TIMEOUT_MS = 5000;
const STARTUP_WAIT_MS = 10_000;
const WARNING_INTERVAL_MS = 10_000;

const reconnectDelay = (attempt: number): number => Math.min(attempt * 50, 500);

function createClient(target: RedisTarget, kind: ClientKind): RedisClient {
  const patient = kind === 'patient';
  const options = {
    ...target.options,
    protocol: 2 as const,
    keepAlive: 15_000,
    ...(patient
      ? { maxRetriesPerRequest: null }
      : { maxRetriesPerRequest: 6, autoResendUnfulfilledCommands: false, commandTimeout: COMMAND_TIMEOUT_MS }),
  };
  if (target.cluster) {
    return new Cluster(target.cluster, {
      redisOptions: options,
      enableAutoPipelining: !patient,
      clusterRetryStrategy: reconnectDelay,
      slotsRefreshInterval: 5000,
      slotsRefreshTimeout: COMMAND_TIMEOUT_MS,
      // Zero turns off the resending of a command whose connection closed.
      retryDelayOnFailover: patient ? 100 : 0,
      // Certificates name hosts, so a host must not be replaced by its address.
      dnsLookup: (host, found) => found(null, host),
    });
  }
  return new Redis({
    ...options,
    enableAutoPipelining: !patient,
    // Commits are batched already, and would only wait another turn of the event loop.
    autoPipeliningIgnoredCommands: ['evalsha'],
    retryStrategy: reconnectDelay,
    sentinelRetryStrategy: reconnectDelay,
    // After a failover the old master answers READONLY, and only a new connection finds the new one.
    reconnectOnError: (error) => error.message.startsWith('READONLY'),
  });
}

/** Connects once and reads INFO. A server that is loading its data is waited for, however long that takes. */
async function probe(target: RedisTarget): Promise<string> {
  const failures: Error[] = [];
  for (const seed of target.cluster ?? [{}]) {
    const once = { lazyConnect: true, retryStrategy: null, sentinelRetryStrategy: () => null, connectTimeout: 3000 };
    const client = new Redis({ ...target.options, ...seed, ...once, protocol: 2, commandTimeout: COMMAND_TIMEOUT_MS });
    client.on('error', (error: Error) => failures.push(error));
    try {
      await client.connect();
      return await client.info();
    } catch (error) {
      failures.push(error as Error);
    } finally {
      client.disconnect();
    }
  }
  throw failures[0];
}

/** Opens this process's few connections, whatever the topology, and closes them together. */
export class Connections {
  readonly commands: RedisClient;
  readonly #target: RedisTarget;
  readonly #log: StoreLog;
  readonly #clients = new Set<RedisClient>();
  #warnedAt = 0;

  private constructor(target: RedisTarget, log: StoreLog) {
    this.#target = { ...target, cluster: target.cluster && [...target.cluster] };
    this.#log = log;
    this.commands = this.open('commands');
    this.commands.on('refresh', () => this.#rememberNodes(target.cluster ?? []));
  }

  /** Waits a little for a Redis that is starting too. A plain URL that names a cluster node opens the cluster. */
  static async connect(url: string, log: StoreLog, waitMs: number = STARTUP_WAIT_MS): Promise<Connections> {
    const target = parseRedisUrl(url);
    const deadline = Date.now() + waitMs;
    for (;;) {
      try {
        const info = await probe(target);
        const { host, port, db: _, ...options } = target.options;
        const isNode = info.includes('cluster_enabled:1') && host !== undefined && port !== undefined;
        return new Connections(isNode ? { ...target, options, cluster: [{ host, port }] } : target, log);
      } catch (error) {
        const { message } = error as Error;
        if (Date.now() >= deadline || /NOAUTH|WRONGPASS|certificate/i.test(message)) {
          throw errors.cannotStart(`Cannot use the Redis at ${target.label} (--redis-url): ${message}`);
        }
        await delay(250);
      }
    }
  }

  get isCluster(): boolean {
    return this.#target.cluster !== undefined;
  }

  /** One client per master: the server itself, or each master of a cluster. */
  async masters(): Promise<Redis[]> {
    await this.commands.ping();
    return this.commands instanceof Cluster ? this.commands.nodes('master') : [this.commands];
  }

  open(kind: ClientKind): RedisClient {
    return this.#track(createClient(this.#target, kind));
  }

  /** A connection for subscriptions, which are sharded in a cluster so that a message reaches one node only. */
  openSubscriber(): RedisClient {
    const { commands } = this;
    if (!(commands instanceof Cluster)) return this.open('patient');
    const redisOptions = { ...this.#target.options, protocol: 2 as const, maxRetriesPerRequest: null };
    return this.#track(commands.duplicate([], { shardedSubscribers: true, enableAutoPipelining: false, redisOptions }));
  }

  /** Logs a connection's trouble, but not each of its attempts to reconnect. */
  report(error: Error): void {
    if (Date.now() - this.#warnedAt < WARNING_INTERVAL_MS) return;
    this.#warnedAt = Date.now();
    this.#log.warn({ cause: error.message }, 'Redis is not answering; retrying');
  }

  close(): void {
    for (const client of this.#clients) client.disconnect();
  }

  /** Every client connects by this one list, so it still finds the cluster once the nodes in the URL are gone. */
  #rememberNodes(given: NonNullable<RedisTarget['cluster']>): void {
    if (!(this.commands instanceof Cluster)) return;
    const found = this.commands
      .nodes()
      .flatMap(({ options: { host, port } }) => (host && port ? [{ host, port }] : []));
    this.#target.cluster?.splice(0, Infinity, ...given, ...found);
  }

  #track(client: RedisClient): RedisClient {
    this.#clients.add(client);
    client.on('error', (error: Error) => this.report(error));
    client.on('end', () => this.#clients.delete(client));
    return client;
  }
}
