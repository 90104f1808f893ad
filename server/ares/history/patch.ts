import { codeAt } from '../../../lsl/values/index.ts';

/** Replace `length` characters at `at` with `text`. A patch is hunks in rising order. */
export type Hunk = [at: number, length: number, text: string];

const ANCHOR_LENGTH = 24;
const MAX_SPLITS = 64;

/**
 * A patch that turns `from` into `to`. It works on text, so it is exact for loose JSON and for entries that are not
 * JSON at all. It is small when a few places changed, though not always the smallest.
 */
export function makePatch(from: string, to: string): Hunk[] {
  const hunks: Hunk[] = [];
  let splits = 0;
  const compare = (offset: number, left: string, right: string): void => {
    const shorter = Math.min(left.length, right.length);
    const head = commonHead(left, right, shorter);
    const tail = commonTail(left, right, shorter - head);
    const removed = left.slice(head, left.length - tail);
    const added = right.slice(head, right.length - tail);
    // What lies between two distant changes is found again by a piece from its middle.
    const middle = added.length >> 1;
    const worthSplitting = added.length > 4 * ANCHOR_LENGTH && splits++ < MAX_SPLITS;
    const match = worthSplitting ? nearest(removed, added.slice(middle, middle + ANCHOR_LENGTH), middle) : -1;
    if (match >= 0) {
      compare(offset + head, removed.slice(0, match), added.slice(0, middle));
      compare(offset + head + match, removed.slice(match), added.slice(middle));
    } else if (removed !== '' || added !== '') hunks.push([offset + head, removed.length, added]);
  };
  compare(0, from, to);
  return hunks;
}

function commonHead(left: string, right: string, most: number): number {
  let count = 0;
  while (count < most && codeAt(left, count) === codeAt(right, count)) count++;
  return count;
}

function commonTail(left: string, right: string, most: number): number {
  const leftLast = left.length - 1;
  const rightLast = right.length - 1;
  let count = 0;
  while (count < most && codeAt(left, leftLast - count) === codeAt(right, rightLast - count)) count++;
  return count;
}

function nearest(text: string, piece: string, position: number): number {
  const after = text.indexOf(piece, position);
  const before = text.lastIndexOf(piece, position);
  return after >= 0 && (before < 0 || after - position < position - before) ? after : before;
}

export function applyPatch(from: string, hunks: readonly Hunk[]): string {
  let result = '';
  let copied = 0;
  for (const [at, length, text] of hunks) {
    result += from.slice(copied, at) + text;
    copied = at + length;
  }
  return result + from.slice(copied);
}
