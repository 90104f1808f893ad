import { frameCodec } from '../../../schemas/relay/codec.ts';
import { MAX_FRAME_BYTES } from '../../../schemas/relay/constants.ts';
import { FRAME_LIVES, type Frame, type FrameLife } from '../../../schemas/relay/frames.ts';
import { fitFrame } from '../../ares/kernel/fit-frame.ts';
import type { Unit } from '../../ares/kernel/unit.ts';
import { pairingRecord, progressRecord, sessionRecord } from './state.ts';

export const PUSH_TIMER = 'push';

export const MAX_OUTBOX_FRAMES = 2000;
export const MAX_OUTBOX_CHARACTERS = 256 * 1024;
/** State frames may fill the outbox further, so that a flood of output does not hold up a restriction's release. */
const STATE_HEADROOM = 1.25;
export const STALE_MS = 2 * 60 * 1000;
/** A relay carries out about twenty frames a second. */
const MAX_BATCH_FRAMES = 40;

interface Stored {
  readonly queuedAt: number;
  readonly life: FrameLife;
  readonly line: string;
}

export interface Batch {
  /** Each frame as a line break, its number and its line. */
  readonly lines: string;
  readonly more: boolean;
}

function read(unit: Unit, number: number): Stored | undefined {
  const text = unit.fields.get(`outbox:${number}`);
  if (text === undefined) return undefined;
  const line = text.slice(text.indexOf('|') + 1);
  const kindEnd = line.indexOf('|');
  const life = FRAME_LIVES.get(kindEnd < 0 ? line : line.slice(0, kindEnd)) ?? 'state';
  return { queuedAt: Number.parseInt(text, 10), life, line };
}

function remove(unit: Unit, number: number, { line }: Stored): void {
  const outbox = unit.records.edit(progressRecord);
  unit.fields.set(`outbox:${number}`, undefined);
  outbox.frames -= 1;
  outbox.characters -= line.length;
  if (outbox.frames === 0) outbox.head = outbox.next;
}

function fullness(unit: Unit): number {
  const { frames, characters } = unit.records.read(progressRecord);
  return Math.max(frames / MAX_OUTBOX_FRAMES, characters / MAX_OUTBOX_CHARACTERS);
}

function append(unit: Unit, frame: Frame): void {
  const outbox = unit.records.edit(progressRecord);
  const isState = FRAME_LIVES.get(frame.kind) === 'state';
  // Output stays shut until the notice is in, so that the notice marks the one gap.
  if (isState ? fullness(unit) >= STATE_HEADROOM : outbox.dropped > 0 || fullness(unit) >= 1) {
    if (isState) outbox.droppedState = true;
    else outbox.dropped += 1;
    return;
  }
  let line = frameCodec.encode(frame);
  if (line.length * 3 > MAX_FRAME_BYTES && Buffer.byteLength(line) > MAX_FRAME_BYTES) {
    line = frameCodec.encode({ kind: 'print', text: `A "${frame.kind}" message was too large for the relay.` });
  }
  unit.fields.set(`outbox:${outbox.next++}`, `${unit.context.now}|${line}`);
  outbox.frames += 1;
  outbox.characters += line.length;
}

/** Once there is room again, owns up to what did not fit. */
function reportOverflow(unit: Unit): void {
  const { dropped, droppedState } = unit.records.read(progressRecord);
  if ((dropped === 0 && !droppedState) || fullness(unit) > 0.5) return;
  Object.assign(unit.records.edit(progressRecord), { dropped: 0, droppedState: false });
  if (droppedState) append(unit, { kind: 'restart' });
  if (dropped > 0) append(unit, { kind: 'print', text: `Too much output was waiting: ${dropped} messages were lost.` });
}

export function appendFrames(unit: Unit, frames: readonly Frame[]): void {
  for (const frame of frames) for (const piece of fitFrame(frame)) append(unit, piece);
}

/** Takes a step's frames, and says whether a parked poll should look. A unit with no relay keeps none. */
export function queueFrames(unit: Unit, frames: readonly Frame[]): boolean {
  if (frames.length === 0 || unit.records.read(pairingRecord).secret === '') return false;
  if (fullness(unit) >= 1 && unit.records.read(progressRecord).dropped === 0) dropFrames(unit, 'moment', STALE_MS);
  appendFrames(unit, frames);
  if (unit.records.read(sessionRecord).pushUrl === '') return true;
  if (unit.timers.get(PUSH_TIMER) === undefined) unit.timers.set(PUSH_TIMER, unit.context.now);
  return false;
}

export function undeliveredFrames(unit: Unit): number {
  return unit.records.read(progressRecord).frames;
}

/** A lower number than before changes nothing: the relay's own count can roll back. */
export function acknowledge(unit: Unit, ack: number): void {
  if (ack < unit.records.read(progressRecord).head) return;
  const outbox = unit.records.edit(progressRecord);
  for (let number = outbox.head; number <= ack && number < outbox.next; number++) {
    const frame = read(unit, number);
    if (frame) remove(unit, number, frame);
  }
  // The relay is ahead if the server's data was restored from a backup.
  outbox.next = Math.max(outbox.next, ack + 1);
  outbox.head = Math.max(outbox.head, ack + 1);
  reportOverflow(unit);
}

export function dropFrames(unit: Unit, life: FrameLife, olderThanMs: number): void {
  const { head, next } = unit.records.read(progressRecord);
  for (let number = head; number < next; number++) {
    const frame = read(unit, number);
    if (frame && unit.context.now - frame.queuedAt < olderThanMs) break;
    if (frame?.life === life) remove(unit, number, frame);
  }
  reportOverflow(unit);
}

/** Always the front of the outbox, so batches may overtake each other or come twice without harm. */
export function nextBatch(unit: Unit, maxBytes: number): Batch {
  const outbox = unit.records.read(progressRecord);
  let lines = '';
  let room = maxBytes;
  let count = 0;
  for (let number = outbox.head; number < outbox.next; number++) {
    const frame = read(unit, number);
    if (!frame) continue;
    if (frame.life === 'moment' && unit.context.now - frame.queuedAt > STALE_MS) {
      remove(unit, number, frame);
      reportOverflow(unit);
      continue;
    }
    const line = `\n${number}|${frame.line}`;
    room -= Buffer.byteLength(line);
    if (room < 0 || ++count > MAX_BATCH_FRAMES) return { lines, more: true };
    lines += line;
  }
  return { lines, more: false };
}
