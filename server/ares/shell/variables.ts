import { JSON_FALSE, JSON_INVALID, JSON_NULL, JSON_TRUE, trim } from '../../../lsl/values/index.ts';
import { errors } from '../../../schemas/errors.ts';
import type { Unit } from '../kernel/unit.ts';
import { MAX_PATH_DEPTH, type Path } from '../lsd/values.ts';
import type { Caller } from './caller.ts';
import { activityOf } from './state.ts';

/** What an undefined variable inserts. */
export const UNDEFINED = JSON_INVALID;

/** Twice the database, so that any two values can be compared. */
export const MAX_EXPANDED_CHARACTERS = 256 * 1024;

const ESCAPE_OR_VARIABLE = /\\\$|\$([A-Za-z_-][\w-]*(?:\.[a-z0-9][\w-]*)*)/g;

/** A line cut at its variables, so that a loop need not scan it again. */
export interface Template {
  readonly head: string;
  readonly parts: readonly { readonly name: string; readonly keys: readonly string[]; tail: string }[];
}

export function compileTemplate(line: string): Template {
  const text = line.replaceAll('\\n', '\n');
  const start = { name: '', keys: [] as string[], tail: '' };
  const parts: (typeof start)[] = [];
  let last = start;
  let at = 0;
  for (let match = ESCAPE_OR_VARIABLE.exec(text); match; match = ESCAPE_OR_VARIABLE.exec(text)) {
    last.tail += text.slice(at, match.index);
    at = match.index + match[0].length;
    if (match[1] === undefined) last.tail += '$';
    else {
      const [name = '', ...keys] = match[1].split('.');
      last = { name, keys, tail: '' };
      parts.push(last);
    }
  }
  last.tail += text.slice(at);
  return { head: start.tail, parts };
}

function readVariable(unit: Unit, sender: Caller['sender'], name: string, keys: readonly string[]): string {
  if (keys.length > 0) {
    return (keys.length < MAX_PATH_DEPTH ? unit.lsd.section('env')?.decoded(name, keys) : undefined) ?? UNDEFINED;
  }
  switch (name) {
    case 'name':
      return sender.name;
    case 'user':
      return sender.id;
    case 'self':
      return unit.avatar;
    case 'me':
      return unit.lsd.section('id')?.decoded('callsign') ?? UNDEFINED;
    default:
      return unit.lsd.section('env')?.decoded(name) ?? UNDEFINED;
  }
}

export function fillTemplate(unit: Unit, sender: Caller['sender'], { head, parts }: Template): string {
  let line = head;
  for (const { name, keys, tail } of parts) {
    const value = readVariable(unit, sender, name, keys);
    if (value.length === 1 && value >= UNDEFINED && value <= JSON_FALSE) activityOf(unit).hasMarker = true;
    line += value + tail;
    if (line.length > MAX_EXPANDED_CHARACTERS) {
      throw errors.tooLarge(`With its variables filled in, this line passes ${MAX_EXPANDED_CHARACTERS} characters.`);
    }
  }
  return line;
}

/** Turns `\n` into line breaks and fills in variables, in one pass: inserted text is not scanned again. */
export function substitute(unit: Unit, sender: Caller['sender'], line: string): string {
  return line.includes('$') || line.includes('\\') ? fillTemplate(unit, sender, compileTemplate(line)) : line;
}

/** Every level of a variable's name is an object key, digits included. */
export function variablePath(name: string): Path {
  return name.includes('.') ? ['env', ...name.split('.')] : ['env', name];
}

/** Stores text as `set` does. The undefined marker deletes the variable. */
export function writeVariable(unit: Unit, name: string, value: string): void {
  if (trim(value) === UNDEFINED) unit.lsd.delete(variablePath(name));
  else unit.lsd.set(variablePath(name), value);
}

const MARKER_WORDS = new Map([
  [UNDEFINED, '(undefined)'],
  [JSON_NULL, 'null'],
  [JSON_TRUE, 'true'],
  [JSON_FALSE, 'false'],
]);
const MARKERS = new RegExp(`[${[...MARKER_WORDS.keys()].join('')}]`, 'g');

/** Spells out a value that is one of LSL's marker characters, which no font shows. */
export function readableValue(value: string): string {
  return MARKER_WORDS.get(value) ?? value;
}

/** The same for the markers that variables put into a line. Text that merely contains such characters is kept. */
export function readableLine(unit: Unit, text: string): string {
  return activityOf(unit).hasMarker ? text.replace(MARKERS, readableValue) : text;
}
