import { z } from 'zod';
import type { Connections, RedisClient } from './connections.ts';
import { LuaScript } from './script.ts';

type Listener = () => void;

/** Stops listening. `forGood` also gives up the channel now, unless others listen to it. */
export type Unwatch = (options?: { readonly forGood: boolean }) => void;

interface Subscription {
  readonly listeners: Set<Listener>;
  idleSince: number;
}

/** A long poll comes back at once, so its channel is kept for a while rather than subscribed to again. */
const LINGER_MS = 30_000;

const announceScript = new LuaScript("return redis.call(ARGV[1], KEYS[1], '')", z.number());

/**
 * Hints that something stored is worth reading again, over one connection per process. A notice carries no data and
 * may be spurious: listeners are also called once their subscription holds, and after a reconnection.
 */
export class Notices {
  /** The command that scripts must publish with. */
  readonly publishCommand: 'PUBLISH' | 'SPUBLISH';
  readonly #connections: Connections;
  readonly #subscriptions = new Map<string, Subscription>();
  readonly #housekeeping: NodeJS.Timeout;
  #subscriber: RedisClient | undefined;

  constructor(connections: Connections) {
    this.#connections = connections;
    this.publishCommand = connections.isCluster ? 'SPUBLISH' : 'PUBLISH';
    this.#housekeeping = setInterval(() => this.#keepHouse(), LINGER_MS).unref();
  }

  watch(channel: string, listener: Listener): Unwatch {
    const known = this.#subscriptions.get(channel);
    const subscription = known ?? { listeners: new Set(), idleSince: 0 };
    subscription.listeners.add(listener);
    if (!known) {
      this.#subscriptions.set(channel, subscription);
      this.#subscribe(channel);
    }
    return (options) => {
      if (!subscription.listeners.delete(listener)) return;
      subscription.idleSince = Date.now();
      if (options?.forGood && subscription.listeners.size === 0) this.#unsubscribe(channel);
    };
  }

  /** For a change that no script of the store announces itself. */
  async announce(channel: string): Promise<void> {
    await announceScript.run(this.#connections.commands, [channel], [this.publishCommand]);
  }

  close(): void {
    clearInterval(this.#housekeeping);
    this.#subscriptions.clear();
  }

  #subscribe(channel: string): void {
    const client = this.#client();
    const subscribed = this.#connections.isCluster ? client.ssubscribe(channel) : client.subscribe(channel);
    subscribed.then(
      () => this.#notify(channel),
      () => setTimeout(() => this.#subscriptions.has(channel) && this.#subscribe(channel), 1000).unref(),
    );
  }

  #unsubscribe(channel: string): void {
    this.#subscriptions.delete(channel);
    const client = this.#client();
    const left = this.#connections.isCluster ? client.sunsubscribe(channel) : client.unsubscribe(channel);
    left.catch((error: Error) => this.#connections.report(error));
  }

  #client(): RedisClient {
    if (this.#subscriber) return this.#subscriber;
    const client = this.#connections.openSubscriber();
    client.on(this.#connections.isCluster ? 'smessage' : 'message', (channel: string) => this.#notify(channel));
    // The ping is answered after the renewed subscriptions, so nothing published later can be missed.
    const catchUp = (): void => {
      client.ping().then(
        () => this.#notifyAll(),
        () => undefined,
      );
    };
    client.once('ready', () => client.on('ready', catchUp));
    client.on('subscribersReady', catchUp);
    this.#subscriber = client;
    return client;
  }

  #notify(channel: string): void {
    for (const listener of [...(this.#subscriptions.get(channel)?.listeners ?? [])]) listener();
  }

  #notifyAll(): void {
    for (const channel of this.#subscriptions.keys()) this.#notify(channel);
  }

  #keepHouse(): void {
    for (const [channel, { listeners, idleSince }] of this.#subscriptions) {
      if (listeners.size === 0 && Date.now() - idleSince >= LINGER_MS) this.#unsubscribe(channel);
    }
  }
}
