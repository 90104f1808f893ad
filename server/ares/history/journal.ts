import { z } from 'zod';
import { utf8Length } from '../../../lsl/values/index.ts';
import { defineRecord } from '../kernel/records.ts';
import { serializerOf } from '../kernel/serializer.ts';
import type { Unit } from '../kernel/unit.ts';
import { authorSchema } from '../lsd/author.ts';
import type { Edit } from '../lsd/lsd.ts';
import { applyPatch, makePatch } from './patch.ts';

export const MAX_HISTORY_ENTRIES = 1000;
export const MAX_HISTORY_BYTES = 1024 * 1024;

// Entries are forgotten a block at a time, so the index that each change rewrites stays a few hundred bytes long.
const BLOCK_ENTRIES = 50;
const BLOCK_BYTES = 64 * 1024;

/** A copy of the last entry while its group may still add to it, because writing must not load the archive. */
const OPEN_ENTRY = 'history-open';
const FOLLOWER = 'history';

const entrySchema = z.object({
  /** Unix milliseconds of its last change. */
  at: z.number(),
  author: authorSchema,
  /** For each LSD entry: its length afterwards, and the patch that leads back. Empty text is a missing entry. */
  changes: z.array(z.tuple([z.string(), z.number(), z.array(z.tuple([z.number(), z.number(), z.string()]))])),
});
export type JournalEntry = z.infer<typeof entrySchema>;

const serializeEntry = serializerOf(entrySchema);

const indexRecord = defineRecord({
  name: 'history',
  busy: true,
  schema: z.object({
    first: z.number(),
    next: z.number(),
    /** The time of the newest entry that has been forgotten. */
    forgottenAt: z.number().optional(),
    blocks: z.array(z.tuple([z.number(), z.number(), z.number()]).describe('entries, bytes, time of the last')),
  }),
  initial: () => ({ first: 1, next: 1, blocks: [] }),
});

function reversed(changes: Edit['changes']): JournalEntry['changes'] {
  const patches: JournalEntry['changes'] = [];
  for (const { key, before = '', after = '' } of changes) {
    if (before !== after) patches.push([key, after.length, makePatch(after, before)]);
  }
  return patches;
}

function mergedChanges(open: JournalEntry, edit: Edit): JournalEntry['changes'] {
  const earlier = new Map(open.changes.map((change) => [change[0], change]));
  const merged = edit.changes.map(({ key, before = '', after }) => {
    const patch = earlier.get(key)?.[2] ?? [];
    earlier.delete(key);
    return { key, before: applyPatch(before, patch), after };
  });
  return [...earlier.values(), ...reversed(merged)];
}

function forgetOldest(unit: Unit): void {
  const index = unit.records.edit(indexRecord);
  const bytes = (): number => index.blocks.reduce((sum, block) => sum + block[1], 0);
  while (index.blocks.length > 1 && (index.next - index.first > MAX_HISTORY_ENTRIES || bytes() > MAX_HISTORY_BYTES)) {
    const [entries = 0, , lastAt] = index.blocks.shift() ?? [];
    for (let count = 0; count < entries; count++) unit.archive.set(`history:${index.first++}`, undefined);
    index.forgottenAt = lastAt;
  }
}

function record(unit: Unit, edit: Edit): void {
  const { author } = edit;
  const at = unit.context.now;
  const index = unit.records.edit(indexRecord);
  const openText = author.group === undefined ? undefined : unit.fields.get(OPEN_ENTRY);
  const stored = openText === undefined ? undefined : entrySchema.parse(JSON.parse(openText));
  const open = stored?.author.group === author.group ? stored : undefined;
  const changes = open ? mergedChanges(open, edit) : reversed(edit.changes);
  const text = serializeEntry({ at, author: open?.author ?? author, changes });
  let block = index.blocks.at(-1);
  if (!block || (!open && (block[0] >= BLOCK_ENTRIES || block[1] >= BLOCK_BYTES))) {
    block = [0, 0, at];
    index.blocks.push(block);
  }
  if (open && changes.length === 0) {
    // The group has put everything back, as most scripts do with their arguments.
    block[0]--;
    block[1] -= utf8Length(openText ?? '');
    unit.archive.set(`history:${--index.next}`, undefined);
    unit.fields.set(OPEN_ENTRY, undefined);
    return;
  }
  if (open) block[1] -= utf8Length(openText ?? '');
  else {
    block[0]++;
    index.next++;
  }
  block[1] += utf8Length(text);
  block[2] = at;
  unit.archive.set(`history:${index.next - 1}`, text);
  unit.fields.set(OPEN_ENTRY, author.group === undefined ? undefined : text);
  forgetOldest(unit);
}

/** Writes this step's edits so far to the archive. */
export function recordEdits(unit: Unit): void {
  for (const edit of unit.lsd.unseenEdits(FOLLOWER)) record(unit, edit);
}

/** History starts from the factory defaults, which are no change of anyone's. */
export function skipEdits(unit: Unit): void {
  unit.lsd.unseenEdits(FOLLOWER);
}

/** Records this step's edits, lets nothing more join the newest entry, and returns its number. */
export function sealHistory(unit: Unit): number {
  recordEdits(unit);
  unit.fields.set(OPEN_ENTRY, undefined);
  return unit.records.read(indexRecord).next - 1;
}

/** The earliest time whose state can still be rebuilt, if any entry has been forgotten. */
export function forgottenAt(unit: Unit): number | undefined {
  return unit.records.read(indexRecord).forgottenAt;
}

/** The entries, newest first. @throws ArchiveNeeded */
export function* journal(unit: Unit): Generator<JournalEntry & { id: number }> {
  const archive = unit.archive.read();
  recordEdits(unit);
  const { first, next } = unit.records.read(indexRecord);
  for (let id = next - 1; id >= first; id--) {
    const text = archive.get(`history:${id}`);
    if (text === undefined) return;
    yield { id, ...entrySchema.parse(JSON.parse(text)) };
  }
}
