import {
  type JsonPath,
  jsonDecode,
  jsonEntries,
  jsonGetRaw,
  jsonQuote,
  jsonSetRaw,
  jsonUnquote,
  trim,
  utf8Length,
} from '../../../lsl/values/index.ts';
import { splitLevel } from '../../../lsl/values/json-syntax.ts';

/** A value, with what has been worked out about it so far. */
interface Node {
  readonly raw: string;
  decoded: string | undefined;
  children: Map<string, Node> | undefined;
}

function childOf(node: Node, key: string): Node | undefined {
  node.children ??= new Map(
    jsonEntries(node.raw)?.map(([name, raw]) => [name, { raw, decoded: undefined, children: undefined }]),
  );
  // LSL reads an array index from the leading digits.
  return (
    node.children.get(key) ?? (node.raw[0] === '[' ? node.children.get(String(Number.parseInt(key, 10))) : undefined)
  );
}

const NO_KEYS: readonly string[] = [];

interface Member extends Omit<Node, 'raw'> {
  readonly quotedKey: string;
  /** Undefined while `inner` is ahead of it. */
  raw: string | undefined;
  /** The value split in turn, once something inside it has been used; null if it is no object. */
  inner: Section | null | undefined;
  /** Something inside it has been read. */
  scanned: boolean;
  /** In the section's text, with its colon and the comma or brace after it. */
  bytes: number;
}

/** Given the new size of the text before a change, which it refuses by throwing. */
type Admit = (bytes: number) => void;

/** Scanning costs less than splitting, for a shorter value or a single read. */
const WORTH_SPLITTING = 2000;

function sizeOf(text: string): number {
  // Counters and flags are short and ASCII, and a native call would cost more than the loop.
  if (text.length > 24) return utf8Length(text);
  for (let at = 0; at < text.length; at++) if (text.charCodeAt(at) > 0x7f) return utf8Length(text);
  return text.length;
}

/** Keys are most often in order already, and checking that costs far less than a call of `sort`. */
function sorted(keys: string[]): string[] {
  return keys.every((key, index) => index === 0 || (keys[index - 1] as string) < key) ? keys : keys.sort();
}

function member(quotedKey: string, raw: string): Member {
  const bytes = sizeOf(quotedKey) + sizeOf(raw) + 2;
  return { quotedKey, raw, inner: undefined, scanned: false, decoded: undefined, children: undefined, bytes };
}

function rawOf(found: Member): string {
  found.raw ??= String(found.inner);
  return found.raw;
}

function innerOf(found: Member | undefined): Section | undefined {
  if (found && found.inner === undefined) found.inner = Section.parse(rawOf(found)) ?? null;
  return found?.inner ?? undefined;
}

/** A section that holds an object, split once so that reading or writing a key, at any depth, scans no others. */
export class Section {
  readonly #members = new Map<string, Member>();
  #memberBytes = 0;

  /** Undefined unless the text is an object. */
  static parse(text: string): Section | undefined {
    const level = splitLevel(trim(text));
    if (!level?.quotedKeys) return undefined;
    const section = new Section();
    level.quotedKeys.forEach((quotedKey, index) => {
      section.#members.set(jsonUnquote(quotedKey), member(quotedKey, level.values[index] ?? ''));
    });
    for (const { bytes } of section.#members.values()) section.#memberBytes += bytes;
    return section;
  }

  raw(key: string, below: JsonPath = NO_KEYS): string | undefined {
    const found = this.#members.get(key);
    const next = below[0];
    if (!found || next === undefined) return found && rawOf(found);
    const splits = typeof next === 'string' && (found.inner || (found.scanned && found.bytes > WORTH_SPLITTING));
    found.scanned = true;
    const inner = splits ? innerOf(found) : undefined;
    return inner ? inner.raw(next as string, below.slice(1)) : jsonGetRaw(rawOf(found), below);
  }

  /** The value of a key, or of something below it, as LSL reads it. */
  decoded(key: string, below = NO_KEYS): string | undefined {
    const found = this.#members.get(key);
    const next = below[0];
    const inner = next === undefined ? undefined : innerOf(found);
    if (inner) return inner.decoded(next as string, below.slice(1));
    if (found) rawOf(found);
    let node = found as Node | undefined;
    for (const step of below) node &&= childOf(node, step);
    if (node) node.decoded ??= jsonDecode(node.raw);
    return node?.decoded;
  }

  /** As `jsonSetRaw` at `key` and the steps below it. `admit` is not called unless something changes. */
  write(key: string, below: JsonPath, raw: string | undefined, admit: Admit): 'changed' | 'same' | 'past the end' {
    const old = this.#members.get(key);
    const next = below[0];
    const inner = typeof next === 'string' ? innerOf(old) : undefined;
    if (old && inner) {
      const others = this.#memberBytes - old.bytes;
      const around = sizeOf(old.quotedKey) + 2;
      return inner.write(next as string, below.slice(1), raw, (bytes) => {
        admit(others + around + bytes + 1);
        Object.assign(old, { raw: undefined, decoded: undefined, bytes: around + bytes });
        this.#memberBytes = others + old.bytes;
      });
    }
    const before = old && rawOf(old);
    const after = next === undefined ? raw : jsonSetRaw(before ?? '', below, raw);
    if (after === undefined && next !== undefined) return raw === undefined ? 'same' : 'past the end';
    if (after === before) return 'same';
    this.set(key, after, admit);
    return 'changed';
  }

  /** Changes or deletes a key. */
  set(key: string, raw: string | undefined, admit: Admit): void {
    const old = this.#members.get(key);
    const next = raw === undefined ? undefined : member(old?.quotedKey ?? jsonQuote(key), raw);
    const memberBytes = this.#memberBytes - (old?.bytes ?? 0) + (next?.bytes ?? 0);
    admit(Math.max(memberBytes + 1, 2));
    this.#memberBytes = memberBytes;
    if (next) this.#members.set(key, next);
    else this.#members.delete(key);
  }

  /** Compact and sorted by key, as llJsonSetValue leaves it. */
  toString(): string {
    const pieces: string[] = [];
    for (const key of sorted([...this.#members.keys()])) {
      const each = this.#members.get(key) as Member;
      pieces.push(pieces.length === 0 ? '{' : ',', each.quotedKey, ':', rawOf(each));
    }
    pieces.push(pieces.length === 0 ? '{}' : '}');
    // One join gives a flat string, which is quicker to scan than a concatenation.
    return pieces.join('');
  }
}
