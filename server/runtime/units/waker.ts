import { setTimeout as delay, setImmediate as nextTurn } from 'node:timers/promises';
import type { Logger } from 'pino';
import { BridgeError } from '../../../schemas/errors.ts';
import { daemons } from '../../ares/daemons.ts';
import { splitTimerName } from '../../ares/kernel/timers.ts';
import type { Unit } from '../../ares/kernel/unit.ts';
import type { Store } from '../../store/store.ts';
import type { Wake, WakeQueues } from '../../store/wake-queues.ts';
import type { Metrics } from '../metrics.ts';
import { JOB_GRACE_MS } from './scheduler.ts';
import type { UnitHost } from './unit-host.ts';

const SWEEP_INTERVAL_MS = 500;
const COURIER_RETRY_MS = 10_000;

/**
 * Does the I/O that a unit's timer `<name>` or `<name>:<detail>` asks for, such as a push. The timer has been moved
 * ahead, so a crash means a retry; the courier clears or moves it in a step of its own.
 */
export type Courier = (avatar: string, detail: string) => Promise<void>;

export interface WakerOptions {
  readonly store: Store;
  readonly queues: WakeQueues;
  readonly units: UnitHost;
  readonly couriers: ReadonlyMap<string, Courier>;
  readonly metrics: Metrics;
  readonly log: Logger;
}

/** Runs the daemons' due timers, and returns the others. */
function runTimers(unit: Unit): string[] {
  const { now } = unit.context;
  unit.runDueTimers();
  const errands = unit.timers
    .due(now)
    .filter((timer) => !daemons.some(({ name }) => name === splitTimerName(timer)[0]));
  for (const timer of errands) unit.timers.set(timer, now + COURIER_RETRY_MS);
  return errands;
}

/** A worker's part in running units: it takes wake-up jobs, and sweeps the timetable for units that have none. */
export class Waker {
  readonly #options: WakerOptions;
  readonly #stopped = new AbortController();
  readonly #observeDelay: (seconds: number) => void;
  #lastTurn: Promise<void> = Promise.resolve();

  constructor(options: WakerOptions) {
    this.#options = options;
    const delays = options.metrics.seconds('wake_delay_seconds', 'How late timers and script slices ran');
    this.#observeDelay = (seconds) => delays.observe(seconds);
  }

  start(): void {
    this.#options.queues.work((wake) => this.#wake(wake).catch((error: unknown) => this.#report(wake, error)));
    void this.#sweep();
  }

  stop(): void {
    this.#stopped.abort();
  }

  async #sweep(): Promise<void> {
    const { store, queues } = this.#options;
    const { signal } = this.#stopped;
    while (!signal.aborted) {
      const now = Date.now();
      const overdue = await store.units.claimDue(now, now + JOB_GRACE_MS);
      // One that cannot be queued now comes up again.
      await Promise.allSettled(overdue.map((avatar) => queues.add({ avatar }, 0)));
      await delay(SWEEP_INTERVAL_MS, undefined, { signal }).catch(() => undefined);
    }
  }

  async #wake({ avatar, dueAt }: Wake): Promise<void> {
    // One slice per turn of the event loop, so that requests are served between any two.
    this.#lastTurn = this.#lastTurn.then(() => nextTurn());
    await this.#lastTurn;

    const errands = await this.#options.units.step(avatar, (unit, step) => {
      const wakeAt = unit.timers.earliest;
      if (dueAt !== undefined && dueAt !== wakeAt) return [];
      if (wakeAt !== undefined) this.#observeDelay(Math.max(0, unit.context.now - wakeAt) / 1000);
      step.reschedule = true;
      return runTimers(unit);
    });
    const { couriers } = this.#options;
    await Promise.all(errands.map(splitTimerName).map(([owner, detail]) => couriers.get(owner)?.(avatar, detail)));
  }

  #report({ avatar }: Wake, error: unknown): void {
    const { store, log } = this.#options;
    if (!(error instanceof BridgeError)) log.error({ err: error, avatar }, 'A wake-up failed; it will be retried');
    else if (error.code === 'store_unavailable') store.connections.report(error.cause as Error);
  }
}
