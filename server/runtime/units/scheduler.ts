import type { Connections } from '../../store/connections.ts';
import type { WakeQueues } from '../../store/wake-queues.ts';
import type { WakeScheduler } from './unit-host.ts';

/** A wake-up this near gets a job of its own. Later ones, most of which get moved, are left to the sweeper. */
const NEAR_MS = 1500;

/** How long the sweeper gives a job before it takes the job for lost. */
export const JOB_GRACE_MS = 3000;

const isNear = (wakeAt: number): boolean => wakeAt - Date.now() <= NEAR_MS;

export interface SchedulerOptions {
  readonly queues: WakeQueues;
  readonly connections: Connections;
  readonly draining: AbortSignal;
}

/**
 * Every wake-up is written to the timetable by the commit that needs it. The job is only a short cut, so a crash
 * between the two delays the wake-up but cannot lose it.
 *
 * A job is held here until it is due. BullMQ's own delays end on a tick of Redis's, ten a second, and with several
 * workers sometimes not until the next delayed job is due.
 */
export class Scheduler implements WakeScheduler {
  readonly #options: SchedulerOptions;
  readonly #held = new Map<string, { readonly dueAt: number; readonly timer: NodeJS.Timeout }>();

  constructor(options: SchedulerOptions) {
    this.#options = options;
    options.draining.addEventListener('abort', () => {
      for (const [avatar, { dueAt }] of this.#held) this.#enqueue(avatar, dueAt);
    });
  }

  sweepTime(wakeAt: number): number {
    return isNear(wakeAt) ? Math.max(wakeAt, Date.now()) + JOB_GRACE_MS : wakeAt;
  }

  schedule(avatar: string, dueAt: number): void {
    this.#forget(avatar);
    if (!isNear(dueAt)) return;
    const waitMs = dueAt - Date.now();
    if (waitMs <= 0 || this.#options.draining.aborted) this.#enqueue(avatar, dueAt);
    // A timer can fire a millisecond early, so the time is checked again.
    else this.#held.set(avatar, { dueAt, timer: setTimeout(() => this.schedule(avatar, dueAt), waitMs) });
  }

  #forget(avatar: string): void {
    clearTimeout(this.#held.get(avatar)?.timer);
    this.#held.delete(avatar);
  }

  #enqueue(avatar: string, dueAt: number): void {
    const { queues, connections } = this.#options;
    this.#forget(avatar);
    queues.add({ avatar, dueAt }, dueAt - Date.now()).catch((error: Error) => connections.report(error));
  }
}
