import type { Logger } from 'pino';
import { BridgeError } from '../../../schemas/errors.ts';
import type { RelayRequest } from '../../../schemas/relay/envelope.ts';
import { relayErrors } from '../../../schemas/relay/errors.ts';
import type { RateLimit } from '../rate-limit.ts';
import type { UnitHost } from '../units/unit-host.ts';
import { exchange, type Reply, revisit } from './exchange.ts';
import type { PushPolicy } from './push-policy.ts';
import { verify } from './signing.ts';
import { pairingRecord, sessionRecord } from './state.ts';

export interface LinkOptions {
  readonly units: UnitHost;
  readonly policy: PushPolicy;
  readonly rate: RateLimit;
  readonly log: Logger;
}

/** A gateway's end of the relay protocol: it runs exchanges, and holds polls until there is something to say. */
export class Link {
  readonly #options: LinkOptions;
  /** What ends each unit's parked poll. */
  readonly #parked = new Map<string, () => void>();
  #draining = false;

  constructor(options: LinkOptions) {
    this.#options = options;
  }

  /** @throws BridgeError for a refusal that cannot be signed. */
  answer(request: RelayRequest, shard: string | undefined, waitMs: number): Promise<Reply> {
    // Anyone can name an avatar, so only its own relay may wait in line. Its secret may be newer than our copy, which
    // the request ahead brings up to date: hence `try_again`.
    const busy = this.#options.units.peekIfBusy(request.avatar);
    if (busy && !verify(busy.records.read(pairingRecord).secret, 'request', request)) {
      return Promise.reject(relayErrors.tryAgain());
    }
    const isPoll = waitMs > 0 && !request.hello && request.events.length === 0;
    return isPoll ? this.#poll(request, shard, waitMs) : this.#exchange(request, shard);
  }

  async #poll(request: RelayRequest, shard: string | undefined, waitMs: number): Promise<Reply> {
    // Watching starts first, so that a frame queued just after the exchange is not missed.
    let noticed = false;
    let over = false;
    let refused = true;
    let wake: (() => void) | undefined;
    const end = (): void => {
      over = true;
      wake?.();
    };
    const unwatch = this.#options.units.watch(request.avatar, () => {
      noticed = true;
      wake?.();
    });
    const timer = setTimeout(end, waitMs);
    try {
      const parked = await this.#exchange(request, shard);
      refused = false;
      if (!parked.idle || this.#draining) return parked;
      this.#parked.set(request.avatar, end);
      for (;;) {
        if (!noticed && !over) await new Promise<void>((resolve) => (wake = resolve));
        if (over) return parked;
        noticed = false;
        const reply = await this.#options.units.step(request.avatar, (unit) => revisit(unit, request, parked));
        if (reply) return reply;
      }
    } finally {
      clearTimeout(timer);
      // Made-up avatars must not pile up subscriptions.
      unwatch({ forGood: refused });
      if (this.#parked.get(request.avatar) === end) this.#parked.delete(request.avatar);
    }
  }

  /** Makes the unit's parked poll answer now, whichever gateway holds it. */
  releasePoll(avatar: string): Promise<void> {
    return this.#options.units.step(avatar, (unit, step) => {
      unit.records.edit(sessionRecord).releases += 1;
      step.notify = true;
    });
  }

  /** Answers every parked poll, and parks no more. */
  drain(): void {
    this.#draining = true;
    for (const end of this.#parked.values()) end();
  }

  async #exchange(request: RelayRequest, shard: string | undefined): Promise<Reply> {
    const { units, policy, rate, log } = this.#options;
    const { avatar, events } = request;
    const failed = new Set<number>();
    let withinRate: boolean | undefined;
    let reached: number | undefined;
    const rules = {
      shard,
      failed,
      allowsUrl: policy.allowsUrl,
      withinRate: (): boolean => (withinRate ??= rate.take(avatar)),
      onProgress: (index: number): void => {
        reached = index;
      },
    };

    for (;;) {
      let answer: Reply | BridgeError;
      try {
        answer = await units.stepOrCreate(avatar, (unit, step) => {
          reached = undefined;
          step.settled = true;
          const result = unit.exists ? exchange(unit, request, rules) : relayErrors.badSignature();
          reached = undefined;
          return result;
        });
      } catch (error) {
        const storeFailed = error instanceof BridgeError && ['store_unavailable', 'unit_busy'].includes(error.code);
        if (reached === undefined || storeFailed || failed.size === events.length) throw error;
        log.error({ err: error, avatar }, 'An event could not be handled, and was skipped');
        for (const index of reached < events.length ? [reached] : events.keys()) failed.add(index);
        continue;
      }
      if (answer instanceof BridgeError) throw answer;
      // The relay has given up on any earlier request.
      if (answer.status === 200) this.#parked.get(avatar)?.();
      return answer;
    }
  }
}
