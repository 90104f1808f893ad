import { z } from 'zod';
import { HEARTBEAT_SECONDS } from '../../../schemas/relay/constants.ts';
import type { Frame } from '../../../schemas/relay/frames.ts';
import { defineRecord } from './records.ts';
import type { Unit } from './unit.ts';

/** A relay that has missed two heartbeats is taken to be gone. */
const SILENCE_MS = 2.5 * HEARTBEAT_SECONDS * 1000;
/** With one more slice of a script, this still fits the outbox. */
const BACKLOG = { frames: 400, characters: 64_000 };

/** What the relay said of itself when it last connected, and whether the operator paired it as a simulator. */
export const relayRecord = defineRecord({
  name: 'relay',
  schema: z.object({ version: z.number(), abilities: z.array(z.string()), simulated: z.boolean().optional() }),
  initial: () => ({ version: 0, abilities: [] }),
});

/** A relay skips frames that none of its scripts takes, so ask this only to offer something else instead. */
export function relayTakes(unit: Unit, kind: Frame['kind']): boolean {
  return unit.records.read(relayRecord).abilities.includes(kind);
}

/** What every exchange changes, kept apart so that its commit stays small. */
export const progressRecord = defineRecord({
  name: 'link',
  busy: true,
  schema: z.object({
    counter: z.number(),
    seenAt: z.number(),
    /** The linkset data that the last event came from, and that event's number. */
    store: z.string(),
    event: z.number(),
    /** The outbox holds `frames` of the numbers from `head` up to `next`. */
    head: z.number(),
    next: z.number(),
    frames: z.number(),
    characters: z.number(),
    dropped: z.number(),
    droppedState: z.boolean(),
  }),
  initial: () => ({
    counter: 0,
    seenAt: 0,
    store: '',
    event: 0,
    head: 1,
    next: 1,
    frames: 0,
    characters: 0,
    dropped: 0,
    droppedState: false,
  }),
});

export function relayOnline(unit: Unit): boolean {
  return unit.context.now - unit.records.read(progressRecord).seenAt < SILENCE_MS;
}

/** Whether a connected relay has so much to fetch that a script should let it catch up. */
export function relayIsBehind(unit: Unit): boolean {
  const { frames, characters } = unit.records.read(progressRecord);
  return (frames > BACKLOG.frames || characters > BACKLOG.characters) && relayOnline(unit);
}
