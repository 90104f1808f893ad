// The scanner behind LSL's JSON. It works on the text, one level at a time, so values keep their spelling.
import { codeAt, isBlank } from './text.ts';

export const JSON_INVALID = '\ufdd0';
export const JSON_OBJECT = '\ufdd1';
export const JSON_ARRAY = '\ufdd2';
export const JSON_NUMBER = '\ufdd3';
export const JSON_STRING = '\ufdd4';
export const JSON_NULL = '\ufdd5';
export const JSON_TRUE = '\ufdd6';
export const JSON_FALSE = '\ufdd7';
export const JSON_DELETE = '\ufdd8';
export const JSON_APPEND = -1;

// At most one point and one exponent mark, in either order, with digits anywhere: `007`, `.` and `e` all pass.
const NUMBER = /^-?(?=.)\d*(?:\.\d*(?:e-?\d*)?|e-?\d*(?:\.\d*)?)?$/i;
const ESCAPES: Record<string, string> = { '\b': 'b', '\t': 't', '\n': 'n', '\f': 'f', '\r': 'r' };
const UNESCAPES: Record<string, string> = { b: '\b', t: '\t', n: '\n', f: '\f', r: '\r' };
const QUOTE = 34;
const COMMA = 44;
const COLON = 58;
const OPEN_ARRAY = 91;
const BACKSLASH = 92;
const CLOSE_ARRAY = 93;
const OPEN_OBJECT = 123;
const CLOSE_OBJECT = 125;

/** Always a JSON string, whatever the text looks like. */
export function jsonQuote(text: string): string {
  return `"${text.replace(/[\b\t\n\f\r"/\\]/g, (character) => `\\${ESCAPES[character] ?? character}`)}"`;
}

/** The text between the quotes. `\u` escapes are not decoded. */
export function jsonUnquote(quoted: string): string {
  const text = quoted.slice(1, -1);
  return text.includes('\\')
    ? text.replace(/\\(.)/gs, (_, character: string) => UNESCAPES[character] ?? character)
    : text;
}

/** The type marker of one trimmed value. Strings, arrays and objects are judged by their ends alone. */
export function rawType(raw: string): string {
  const { length } = raw;
  const first = length > 0 ? codeAt(raw, 0) : 0;
  const last = length > 1 ? codeAt(raw, length - 1) : 0;
  if (first === QUOTE) return last === QUOTE ? JSON_STRING : JSON_INVALID;
  if (first === OPEN_OBJECT) return last === CLOSE_OBJECT ? JSON_OBJECT : JSON_INVALID;
  if (first === OPEN_ARRAY) return last === CLOSE_ARRAY ? JSON_ARRAY : JSON_INVALID;
  if (raw === 'true') return JSON_TRUE;
  if (raw === 'false') return JSON_FALSE;
  if (raw === 'null') return JSON_NULL;
  return NUMBER.test(raw) ? JSON_NUMBER : JSON_INVALID;
}

export function skipBlanks(json: string, start: number): number {
  let position = start;
  while (isBlank(codeAt(json, position))) position++;
  return position;
}

/** The position after the string that opens at `start`, or -1. */
export function stringEnd(json: string, start: number): number {
  for (let position = start + 1, end = json.length; position < end; position++) {
    const code = codeAt(json, position);
    if (code === QUOTE) return position + 1;
    if (code === BACKSLASH) position++;
  }
  return -1;
}

function containerEnd(json: string, start: number): number {
  const open = codeAt(json, start);
  const close = open + 2;
  let depth = 0;
  for (let position = start, end = json.length; position < end; position++) {
    const code = codeAt(json, position);
    if (code === open) depth++;
    else if (code === close && --depth === 0) return position + 1;
    else if (code === QUOTE) {
      position = stringEnd(json, position) - 1;
      if (position < 0) break;
    }
  }
  return -1;
}

const isDelimiter = (code: number): boolean => code === COMMA || code === CLOSE_ARRAY || code === CLOSE_OBJECT;

/** The position after the value at `start`, or -1 if it never closes. A bare word runs to the next delimiter. */
export function valueEnd(json: string, start: number): number {
  const first = codeAt(json, start);
  if (first === OPEN_OBJECT || first === OPEN_ARRAY) return containerEnd(json, start);
  const closed = first === QUOTE ? stringEnd(json, start) : -1;
  if (closed >= 0) return closed;
  let end = start;
  while (end < json.length && !isDelimiter(codeAt(json, end))) end++;
  while (end > start && isBlank(codeAt(json, end - 1))) end--;
  return end;
}

/** One level of an object or array, as spelled. An array has no keys. */
export interface JsonLevel {
  readonly quotedKeys: string[] | undefined;
  readonly values: string[];
}

/** Splits a trimmed object or array; undefined if it is neither, or this level is malformed. */
export function splitLevel(json: string): JsonLevel | undefined {
  const type = rawType(json);
  if (type !== JSON_OBJECT && type !== JSON_ARRAY) return undefined;
  const level: JsonLevel = { quotedKeys: type === JSON_OBJECT ? [] : undefined, values: [] };
  const close = json.length - 1;
  let position = skipBlanks(json, 1);
  if (position === close) return level;
  for (;;) {
    if (level.quotedKeys) {
      const keyEnd = codeAt(json, position) === QUOTE ? stringEnd(json, position) : -1;
      if (keyEnd < 0) return undefined;
      level.quotedKeys.push(json.slice(position, keyEnd));
      position = skipBlanks(json, keyEnd);
      if (codeAt(json, position) !== COLON) return undefined;
      position = skipBlanks(json, position + 1);
    }
    const end = valueEnd(json, position);
    const raw = json.slice(position, end);
    if (end < 0 || rawType(raw) === JSON_INVALID) return undefined;
    level.values.push(raw);
    position = skipBlanks(json, end);
    if (position === close) return level;
    if (codeAt(json, position) !== COMMA) return undefined;
    position = skipBlanks(json, position + 1);
  }
}
