import { z } from 'zod';
import { keySchema } from '../common.ts';
import { splitAt, splitFields } from './fields.ts';

const COUNT = /^\d{1,10}$/;
const BOOT = /^[0-9a-f]{16}$/;
const EVENT_LINE = /^([0-9a-f]{16})\|(\d{1,10})\|(.*)$/s;
const SIGNATURE_CHARACTERS = 44;
const MAX_LSL_INTEGER = 2 ** 31 - 1;

const count = z.string().regex(COUNT);

// Every request has one, so it is worth compiling.
const headerSchema = z.compile(z.tuple([keySchema, z.string().regex(BOOT), count, count, count], z.string()));
const helloSchema = z.tuple([count, z.string().max(255), z.string().max(2048)], z.string());
const pairingSchema = z.tuple(
  [z.literal('pair'), count, z.string().max(128), keySchema, z.string().min(8).max(64), z.string().max(128)],
  z.string(),
);

export interface Signed {
  readonly signature: string;
  readonly text: string;
}

/** An event as it travels. The first half of `boot` names the prim's linkset data, and the second one run of it. */
export interface NumberedEvent {
  readonly boot: string;
  readonly number: number;
  readonly line: string;
}

export interface Hello {
  readonly version: number;
  readonly url: string;
  /** The kinds of frame that the relay's scripts take. */
  readonly abilities: string[];
}

export interface RelayRequest extends Signed {
  readonly avatar: string;
  readonly boot: string;
  readonly epoch: number;
  readonly counter: number;
  /** The highest frame that the relay has carried out. */
  readonly ack: number;
  /** Request 0 asks for a new session. */
  readonly hello: Hello | undefined;
  readonly events: readonly NumberedEvent[];
}

export interface PairingRequest {
  readonly invite: string;
  readonly avatar: string;
  /** The same in every resend of one attempt. */
  readonly nonce: string;
  readonly displayName: string;
}

/** The first line of a signed body is the signature of the rest. */
export function parseSigned(body: string): Signed | undefined {
  if (body[SIGNATURE_CHARACTERS] !== '\n') return undefined;
  return { signature: body.slice(0, SIGNATURE_CHARACTERS), text: body.slice(SIGNATURE_CHARACTERS + 1) };
}

export function parseRequest(body: string): RelayRequest | undefined {
  const signed = parseSigned(body);
  if (!signed) return undefined;
  const [first = '', ...lines] = splitAt(signed.text, '\n');
  const header = headerSchema.safeParse(splitFields(first)).data;
  if (!header) return undefined;
  const [avatar, boot] = header;
  const [epoch, counter, ack] = [Number(header[2]), Number(header[3]), Number(header[4])];
  if (Math.max(epoch, counter, ack) > MAX_LSL_INTEGER) return undefined;

  let hello: Hello | undefined;
  if (counter === 0) {
    const fields = helloSchema.safeParse(header.slice(5)).data;
    if (!fields) return undefined;
    hello = { version: Number(fields[0]), url: fields[1], abilities: fields[2].split(',').filter(Boolean) };
  }
  const events: NumberedEvent[] = [];
  for (const line of lines) {
    const parts = EVENT_LINE.exec(line);
    if (!parts) return undefined;
    events.push({ boot: parts[1] as string, number: Number(parts[2]), line: parts[3] as string });
  }
  return { signature: signed.signature, text: signed.text, avatar, boot, epoch, counter, ack, hello, events };
}

export function parsePairing(body: string): PairingRequest | undefined {
  const fields = pairingSchema.safeParse(splitFields(body)).data;
  return fields && { invite: fields[2], avatar: fields[3], nonce: fields[4], displayName: fields[5].trim() };
}
