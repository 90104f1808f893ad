import { z } from 'zod';
import { BridgeError } from '../../../schemas/errors.ts';
import { namesWith } from '../kernel/fields.ts';
import { defineRecord } from '../kernel/records.ts';
import type { Unit } from '../kernel/unit.ts';
import { LSD_CAPACITY } from '../lsd/lsd.ts';
import { matches, rulesOf } from './rules.ts';

/** The server's copy and a replacement prim's data may each be full. */
const MAX_MIRRORED_BYTES = 2 * LSD_CAPACITY;

const encounterSchema = z.enum(['first', 'replaced', 'rolledBack']);
/** Why what the prim holds is unknown. */
export type Encounter = z.infer<typeof encounterSchema>;

export const mirrorRecord = defineRecord({
  name: 'mirror',
  busy: true,
  schema: z.object({
    /** Only a `live` mirror writes to the prim. It is `off` until a prim has been met. */
    phase: z.enum(['off', 'starting', 'listing', 'reading', 'live']),
    encounter: encounterSchema.optional(),
    restoreOffered: z.boolean(),
    /** The keys that the listing has shown so far. */
    listed: z.array(z.string()).optional(),
    toRead: z.array(z.string()),
    reading: z.array(z.string()),
    toWrite: z.array(z.string()),
    writing: z.array(z.string()),
    tooLarge: z.array(z.string()),
  }),
  initial: () => ({
    phase: 'off' as const,
    restoreOffered: false,
    toRead: [],
    reading: [],
    toWrite: [],
    writing: [],
    tooLarge: [],
  }),
});

/** One more text for some of the keys. Throughout the mirror, empty text is a missing entry, as in LSL. */
function perKey(prefix: string): {
  get: (unit: Unit, key: string) => string | undefined;
  set: (unit: Unit, key: string, text: string | undefined) => void;
  keys: (unit: Unit) => string[];
} {
  const nameOf = namesWith(prefix);
  return {
    get: (unit, key) => unit.fields.get(nameOf(key)),
    set: (unit, key, text) => unit.fields.set(nameOf(key), text),
    keys: (unit) => unit.fields.namesUnder(prefix),
  };
}

/** What the prim holds, where that is not the server's text. */
export const bases = perKey('mirror-base:');
/** The text of an unanswered write. */
export const sent = perKey('mirror-sent:');
/** Keys that stay as they are in the prim until they change or the wearer restores them. */
export const held = perKey('mirror-held:');
/** The server's text, where a replacement prim has overwritten it while a restore is on offer. */
export const kept = perKey('mirror-kept:');

/** Keys whose last write could not be made. The wearer has been told, and is not told at every change. */
export const unwritten = perKey('mirror-unwritten:');

export const serverText = (unit: Unit, key: string): string => unit.lsd.text(key) ?? '';
export const primText = (unit: Unit, key: string): string => bases.get(unit, key) ?? serverText(unit, key);

export function allKeys(unit: Unit): string[] {
  return [...new Set([...unit.lsd.keys(), ...bases.keys(unit)])];
}

export function add(keys: string[], key: string): void {
  if (!keys.includes(key)) keys.push(key);
}

export function drop(keys: string[], key: string): void {
  const at = keys.indexOf(key);
  if (at >= 0) keys.splice(at, 1);
}

/** Records what the prim holds. True if that leaves something to write. */
function recordPrimText(unit: Unit, key: string, text: string): boolean {
  const agrees = text === serverText(unit, key);
  bases.set(unit, key, agrees ? undefined : text);
  if (agrees) held.set(unit, key, undefined);
  return !agrees && held.get(unit, key) === undefined;
}

/** The same, and keeps the list of entries to write in step. */
export function setPrimText(unit: Unit, key: string, text: string): void {
  const wanted = recordPrimText(unit, key, text);
  if (wanted !== unit.records.read(mirrorRecord).toWrite.includes(key)) {
    (wanted ? add : drop)(unit.records.edit(mirrorRecord).toWrite, key);
  }
}

export function setHeld(unit: Unit, key: string, isHeld: boolean): void {
  held.set(unit, key, isHeld ? '1' : undefined);
  setPrimText(unit, key, primText(unit, key));
}

/** Catches up with the server's own changes. It must run before anything asks what the prim holds. */
export function noteEdits(unit: Unit): void {
  const unseen = unit.lsd.unseenEdits('mirror');
  if (unseen.length === 0 || unit.records.read(mirrorRecord).phase === 'off') return;
  const inPrim = new Map<string, string>();
  for (const { changes } of unseen) {
    for (const { key, before } of changes) if (!inPrim.has(key)) inPrim.set(key, bases.get(unit, key) ?? before ?? '');
  }
  // One step may change thousands of entries, too many to search the list for each.
  const mirror = unit.records.edit(mirrorRecord);
  const toWrite = new Set(mirror.toWrite);
  for (const [key, text] of inPrim) {
    held.set(unit, key, undefined);
    kept.set(unit, key, undefined);
    if (recordPrimText(unit, key, text)) toWrite.add(key);
    else toWrite.delete(key);
  }
  mirror.toWrite = [...toWrite];
}

/** Changes the server's copy on the prim's behalf. False if there is no room. */
export function storeFromPrim(unit: Unit, key: string, text: string, action: string): boolean {
  // What ARES rewrites on timers folds into one entry of history.
  const group = matches(rulesOf(unit).slow, key) ? 'system' : undefined;
  try {
    unit.lsd.as({ name: 'Second Life', action, group }, () => unit.lsd.setText(key, text, MAX_MIRRORED_BYTES));
  } catch (error) {
    if (!(error instanceof BridgeError)) throw error;
    unit.send({ kind: 'print', text: `"${key}" was not copied to the server. ${error.message}` });
    return false;
  }
  unit.lsd.unseenEdits('mirror');
  return true;
}
