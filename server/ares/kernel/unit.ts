import type { FeedMessage } from '../../../schemas/feed.ts';
import type { RelayEvent } from '../../../schemas/relay/events.ts';
import type { Frame } from '../../../schemas/relay/frames.ts';
import { factorySections } from '../defaults/factory.ts';
import { Files } from '../files/files.ts';
import { recordEdits, skipEdits } from '../history/journal.ts';
import { entryField, Lsd } from '../lsd/lsd.ts';
import { Archive } from './archive.ts';
import type { Daemon } from './daemon.ts';
import { type FieldChanges, Fields, type Layout, layoutOf } from './fields.ts';
import { type Hooks, hooksOf } from './hooks.ts';
import { profileRecord } from './profile.ts';
import { Records, recordFields } from './records.ts';
import { splitTimerName, Timers } from './timers.ts';

/** All that a unit knows of the outside during one step. */
export interface StepContext {
  /** Unix milliseconds, fixed for the step. */
  readonly now: number;
  /** True once the step has had its few milliseconds; a script then stops and goes on from a timer. */
  readonly sliceSpent: () => boolean;
  readonly random: () => number;
  /** Unguessable. */
  readonly uuid: () => string;
  /** Where browsers reach this server, without a trailing slash. */
  readonly publicUrl: string;
}

/** What a step leaves for the one atomic commit. */
export interface StepResult {
  readonly fields: FieldChanges;
  readonly archive: FieldChanges;
  readonly feed: FeedMessage[];
  readonly wakeAt: number | undefined;
}

/** What lasts for one step, and so is no part of a cached unit. */
interface Scratch {
  readonly context: StepContext;
  readonly frames: Frame[];
  readonly feed: FeedMessage[];
  readonly emitted: { messages: number; characters: number };
}

let layout: Layout | undefined;

/** Made for the first unit, by when the records have been defined. */
function usualLayout(): Layout {
  layout ??= layoutOf([...recordFields(), ...[...factorySections().keys()].map(entryField)]);
  return layout;
}

/** One avatar's ARES system. A step is `begin`, any inputs, `settle`, then `finish`. */
export class Unit {
  readonly avatar: string;
  readonly fields: Fields;
  readonly archive = new Archive();
  readonly records: Records;
  readonly timers: Timers;
  readonly lsd: Lsd;
  readonly files: Files;
  readonly daemons: readonly Daemon[];
  readonly hooks: Hooks;
  #step: Scratch | undefined;

  constructor(avatar: string, stored: ReadonlyMap<string, string>, daemons: readonly Daemon[]) {
    this.avatar = avatar;
    this.fields = new Fields(stored, usualLayout());
    this.records = new Records(this.fields);
    this.timers = new Timers(this.records);
    this.lsd = new Lsd(this.fields);
    // ARES has factory files of its own, by the same names.
    this.files = new Files(this.fields, () => !this.insideAres);
    this.daemons = daemons;
    this.hooks = hooksOf(daemons);
  }

  get context(): StepContext {
    return this.#scratch.context;
  }

  /** What this step has queued for the relay and for readers. Scripts are paced by it. */
  get emitted(): Scratch['emitted'] {
    return this.#scratch.emitted;
  }

  get displayName(): string {
    return this.records.read(profileRecord).displayName;
  }

  /** Inside a real ARES HUD, chat, restrictions and prims are left to ARES. */
  get insideAres(): boolean {
    return this.records.read(profileRecord).mode === 'ares';
  }

  /** False until `create`: the runtime lends an empty unit to a step that may create one. */
  get exists(): boolean {
    return this.records.read(profileRecord).createdAt !== 0;
  }

  begin(context: StepContext): void {
    this.#step = { context, frames: [], feed: [], emitted: { messages: 0, characters: 0 } };
  }

  create(displayName: string): void {
    this.records.write(profileRecord, { displayName, createdAt: this.context.now });
    for (const daemon of this.daemons) daemon.onCreate?.(this);
    skipEdits(this);
  }

  handleEvent(event: RelayEvent): void {
    if (event.kind === 'start') {
      const profile = this.records.edit(profileRecord);
      profile.mode = event.mode;
      profile.displayName = event.displayName || profile.displayName;
    }
    for (const handler of this.hooks.on.get(event.kind) ?? []) handler(this, event);
  }

  /** Runs the due timers that daemons own. The rest belong to the runtime's couriers, and stay set. */
  runDueTimers(): void {
    const { now } = this.context;
    for (const name of this.timers.due(now)) {
      const [owner, detail] = splitTimerName(name);
      const daemon = this.daemons.find((each) => each.name === owner);
      // An earlier handler in this loop may have moved or cleared the timer.
      if (!daemon || (this.timers.get(name) ?? Infinity) > now) continue;
      this.timers.clear(name);
      daemon.onTimer?.(this, detail);
    }
  }

  /** Queues a frame for the relay. */
  send(frame: Frame): void {
    this.#scratch.frames.push(frame);
    this.#count(frame);
  }

  /** Queues a message for API callers and consoles. */
  publish(message: FeedMessage): void {
    this.#scratch.feed.push(message);
    this.#count(message);
  }

  /** Lets the daemons catch up with the inputs so far, and hands over the frames for the relay's outbox. */
  settle(): Frame[] {
    for (const onSettle of this.hooks.onSettle) onSettle(this);
    return this.#scratch.frames.splice(0);
  }

  finish(): StepResult {
    recordEdits(this);
    this.lsd.finish();
    this.records.flush();
    const { feed } = this.#scratch;
    this.#step = undefined;
    return {
      fields: this.fields.takeChanges(),
      archive: this.archive.takeChanges(),
      feed,
      wakeAt: this.timers.earliest,
    };
  }

  get #scratch(): Scratch {
    if (!this.#step) throw new Error('The unit was used outside a step.');
    return this.#step;
  }

  #count(message: Frame | FeedMessage): void {
    this.emitted.messages++;
    if ('text' in message && typeof message.text === 'string') this.emitted.characters += message.text.length;
  }
}
