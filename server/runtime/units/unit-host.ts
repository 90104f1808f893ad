import { randomUUID } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import { errors } from '../../../schemas/errors.ts';
import type { Frame } from '../../../schemas/relay/frames.ts';
import { daemons } from '../../ares/daemons.ts';
import { ArchiveNeeded } from '../../ares/kernel/archive.ts';
import { type StepContext, type StepResult, Unit } from '../../ares/kernel/unit.ts';
import type { Unwatch } from '../../store/notices.ts';
import type { UnitStore } from '../../store/units/unit-store.ts';
import type { Metrics } from '../metrics.ts';
import { Lanes } from './lanes.ts';
import { SharedTexts } from './shared-texts.ts';

const SLICE_MS = 4;
const MAX_ATTEMPTS = 40;

/** A cached unit's cost in memory: its texts, the parsed forms of those in use, and the objects around them. */
const BYTES_PER_CHARACTER = 2;
const BYTES_PER_UNIT = 8192;

/** What a step may ask of its commit. */
export interface Step {
  /** The unit's feed had reached this offset before the step. */
  readonly feedOffset: number;
  /** Set it to call the unit's watchers in every process. Feed messages and new frames do so anyway. */
  notify: boolean;
  /** Set it to schedule the next wake-up even if its time has not changed. */
  reschedule: boolean;
  /** Set by a step that has settled the unit and queued its frames itself. */
  settled: boolean;
  /** Sees the result before it is committed, and may take messages out of the feed. */
  beforeCommit?: (result: StepResult) => void;
}

export interface WakeScheduler {
  /** The time to write in the timetable, in the commit. */
  sweepTime(wakeAt: number): number;
  /** Called after the commit. */
  schedule(avatar: string, wakeAt: number): void;
}

export interface UnitHostOptions {
  readonly store: UnitStore;
  readonly scheduler: WakeScheduler;
  /** Puts a step's frames in the relay's outbox, and says whether a parked poll should look at it. */
  readonly queueFrames: (unit: Unit, frames: Frame[]) => boolean;
  readonly publicUrl: () => string;
  readonly cacheBytes: number;
  readonly metrics: Metrics;
}

interface Held {
  readonly unit: Unit;
  version: string;
  feedOffset: number;
  wakeAt: number | undefined;
  /** As the cache knows it; 0 until it is cached. */
  readonly size: number;
}

export type StepFunction<Value> = (unit: Unit, step: Step) => Value;

/** Runs steps on cached units. A step counts only if its commit finds the version that it started from. */
export class UnitHost {
  readonly #options: UnitHostOptions;
  readonly #cache: LRUCache<string, Held>;
  readonly #lanes = new Lanes();
  readonly #texts = new SharedTexts();
  readonly #onConflict: () => void;

  constructor(options: UnitHostOptions) {
    this.#options = options;
    this.#cache = new LRUCache({ maxSize: options.cacheBytes });
    const conflicts = options.metrics.counter('step_conflicts_total', 'Steps run again after a version conflict');
    this.#onConflict = () => conflicts.inc();
    options.metrics.gauge('cached_units', 'Units held in memory', [], (gauge) => gauge.set(this.#cache.size));
  }

  /**
   * Runs `run` on an existing unit and commits what it changed. It may be run several times, so it must have no
   * effect outside the unit. If it throws, nothing changes and the unit is loaded afresh next time: to refuse a
   * request cheaply, return the refusal.
   */
  step<Value>(avatar: string, run: StepFunction<Value>): Promise<Value> {
    return this.#stepUntilCommitted(avatar, run, false);
  }

  /** As `step`, but with no such unit `run` gets an empty one, on which it may call `create`. */
  stepOrCreate<Value>(avatar: string, run: StepFunction<Value>): Promise<Value> {
    return this.#stepUntilCommitted(avatar, run, true);
  }

  /** The cached unit, if a new step would have to wait for it. It may be out of date, and is only for reading. */
  peekIfBusy(avatar: string): Unit | undefined {
    return this.#lanes.isBusy(avatar) ? this.#cache.peek(avatar)?.unit : undefined;
  }

  /** Calls `listener` when the unit's feed or outbox may have grown. */
  watch(avatar: string, listener: () => void): Unwatch {
    return this.#options.store.watch(avatar, listener);
  }

  async remove(avatar: string): Promise<boolean> {
    await this.#lanes.enter(avatar);
    this.#cache.delete(avatar);
    return this.#options.store.remove(avatar).finally(() => this.#lanes.leave(avatar));
  }

  async #stepUntilCommitted<Value>(avatar: string, run: StepFunction<Value>, mayCreate: boolean): Promise<Value> {
    await this.#lanes.enter(avatar);
    try {
      let withArchive = false;
      for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
        if (attempt > 1) await delay(Math.random() * attempt * 2);
        const cached = this.#cache.get(avatar);
        const held = cached ?? (await this.#load(avatar, withArchive));
        if (held.version === '' && !mayCreate) throw errors.unknownUnit(avatar);
        const step: Step = { feedOffset: held.feedOffset, notify: false, reschedule: false, settled: false };

        let outcome: [Value, StepResult];
        try {
          outcome = this.#run(held.unit, run, step);
        } catch (error) {
          this.#cache.delete(avatar);
          if (error instanceof ArchiveNeeded) withArchive = true;
          // A refusal stands only if it was made on current data.
          else if (!cached || (await this.#options.store.version(avatar)) === held.version) throw error;
          continue;
        }
        if (!held.unit.exists || (await this.#commit(held, outcome[1], step))) return outcome[0];
        this.#onConflict();
      }
      throw errors.unitBusy();
    } finally {
      this.#lanes.leave(avatar);
    }
  }

  async #load(avatar: string, withArchive: boolean): Promise<Held> {
    const { version, feedOffset, fields, archive } = await this.#options.store.load(avatar, withArchive);
    const unit = new Unit(avatar, this.#texts.share(fields), daemons);
    if (withArchive) unit.archive.load(archive);
    return { unit, version, feedOffset, wakeAt: unit.timers.earliest, size: 0 };
  }

  #run<Value>(unit: Unit, run: StepFunction<Value>, step: Step): [Value, StepResult] {
    unit.begin(this.#newContext());
    const value = run(unit, step);
    if (!step.settled && unit.exists && this.#options.queueFrames(unit, unit.settle())) step.notify = true;
    const result = unit.finish();
    step.beforeCommit?.(result);
    return [value, result];
  }

  #newContext(): StepContext {
    const sliceEnd = performance.now() + SLICE_MS;
    return {
      now: Date.now(),
      sliceSpent: () => performance.now() >= sliceEnd,
      random: Math.random,
      uuid: randomUUID,
      publicUrl: this.#options.publicUrl(),
    };
  }

  /** False on a version conflict. Unless this succeeds, the unit in memory is ahead of Redis and is dropped. */
  async #commit(held: Held, { fields, archive, feed, wakeAt }: StepResult, step: Step): Promise<boolean> {
    const { store, scheduler } = this.#options;
    const { avatar } = held.unit;
    const reschedule = step.reschedule || wakeAt !== held.wakeAt;
    const notify = step.notify || feed.length > 0;
    let version: string | undefined;
    try {
      if (fields.size + archive.size > 0 || reschedule || notify) {
        const sweepAt = wakeAt === undefined ? null : scheduler.sweepTime(wakeAt);
        version = await store.commit(avatar, held.version, {
          fields,
          archive,
          feedEntry: feed.length > 0 ? { offset: held.feedOffset + 1, text: JSON.stringify(feed) } : undefined,
          sweepAt: reschedule ? sweepAt : undefined,
          notify,
        });
      } else if ((await store.version(avatar)) === held.version) version = held.version;
    } finally {
      if (version === undefined) this.#cache.delete(avatar);
    }
    if (version === undefined) return false;
    // A new unit is loaded for its next step, which leaves it smaller than it was made.
    const isNew = held.version === '';
    held.version = version;
    held.wakeAt = wakeAt;
    if (feed.length > 0) held.feedOffset += 1;
    if (!isNew) this.#keep(held);
    if (reschedule && wakeAt !== undefined) scheduler.schedule(avatar, wakeAt);
    return true;
  }

  #keep(held: Held): void {
    const size = BYTES_PER_UNIT + held.unit.fields.characters * BYTES_PER_CHARACTER;
    // The cache takes a new size only from a new entry, which is worth making only for a marked change.
    if (Math.abs(size - held.size) > held.size / 8) this.#cache.set(held.unit.avatar, { ...held, size }, { size });
  }
}
