import {
  jsonDecode,
  jsonEntries,
  jsonGetRaw,
  jsonQuote,
  jsonSetRaw,
  trim,
  utf8Length,
} from '../../../lsl/values/index.ts';
import { errors } from '../../../schemas/errors.ts';
import { type Fields, namesWith } from '../kernel/fields.ts';
import { type Author, SYSTEM_AUTHOR } from './author.ts';
import { Section } from './section.ts';
import { checkDepth, encodeValue, formatPath, type Path, parsePath } from './values.ts';

const PREFIX = 'lsd:';
/** The field that holds an entry. */
export const entryField = namesWith(PREFIX);

/** What a linkset holds, names and values together. */
export const LSD_CAPACITY = 128 * 1024;
/** Left for the relay's own keys, which the server does not see. */
export const LSD_RESERVED = 4 * 1024;
export const LSD_LIMIT = LSD_CAPACITY - LSD_RESERVED;

/** What one author did to some entries. A missing entry is `undefined`. */
export interface Edit {
  readonly author: Author;
  readonly changes: { readonly key: string; readonly before: string | undefined; readonly after: string | undefined }[];
}

/** An entry in use during this step. While `stale`, `section` is ahead of the stored text. */
interface OpenEntry {
  readonly section: Section | undefined;
  bytes: number | undefined;
  stale: boolean;
}

/**
 * What lasts for one step. A cached unit holds none of it between steps: the garbage collector would move it to the
 * old generation, where collecting it costs many times more.
 */
interface Scratch {
  readonly open: Map<string, OpenEntry>;
  /** The texts that the current author found, for the entries it has written. */
  readonly found: Map<string, string | undefined>;
  /** Each with the names of its entries, which a dozen followers ask for. */
  readonly edits: (Edit & { readonly keys: readonly string[] })[];
  readonly followers: { readonly name: string; editsSeen: number }[];
}

const NO_EDITS: readonly Edit[] = [];
const NO_KEYS: readonly string[] = [];

const toPath = (path: string | Path): Path => (typeof path === 'string' ? parsePath(path) : path);
const pastTheEnd = (path: Path): Error =>
  errors.badRequest(`${formatPath(path)} is past the end of its array. Quote a number to use it as a key.`);
const entryBytes = (key: string, text: string | undefined): number => (text ? utf8Length(key) + utf8Length(text) : 0);

/**
 * A unit's linkset data. Entries keep their exact text until a key inside them is written. A path is an array, or
 * text as `db` reads it. A write that cannot be made throws a BridgeError and changes nothing.
 */
export class Lsd {
  readonly #fields: Fields;
  #scratch: Scratch | undefined;
  /** What has been worked out from entries. There are only a few. */
  #derived: readonly { readonly key: string; readonly compute: object; readonly value: unknown }[] = [];
  #usedBytes: number | undefined;
  #author = SYSTEM_AUTHOR;
  #locked: string | undefined;

  constructor(fields: Fields) {
    this.#fields = fields;
  }

  keys(): string[] {
    return this.#fields.namesUnder(PREFIX).sort();
  }

  get usedBytes(): number {
    this.#usedBytes ??= this.keys().reduce((sum, key) => sum + entryBytes(key, this.text(key)), 0);
    return this.#usedBytes;
  }

  /** A whole entry, exactly. */
  text(key: string): string | undefined {
    const open = this.#scratch?.open.get(key);
    if (open?.stale) {
      this.#fields.set(entryField(key), String(open.section));
      open.stale = false;
    }
    return this.#fields.get(entryField(key));
  }

  /** Replaces a whole entry; empty text deletes it, as in LSL. What the prim already holds may pass a higher `limit`. */
  setText(key: string, text: string | undefined, limit = LSD_LIMIT): void {
    if (key === '') throw errors.badRequest('A section needs a name.');
    const before = this.text(key);
    if (before === (text || undefined)) return;
    this.#admit(key, entryBytes(key, text) - entryBytes(key, before), limit);
    this.#step.open.delete(key);
    this.#fields.set(entryField(key), text || undefined);
  }

  /** Replaces several entries, all or none. */
  setTexts(texts: ReadonlyMap<string, string | undefined>): void {
    let growth = 0;
    for (const [key, text] of texts) {
      if (text !== this.text(key)) this.#checkLock(key);
      growth += entryBytes(key, text) - entryBytes(key, this.text(key));
    }
    this.#checkRoom(growth, LSD_LIMIT);
    for (const [key, text] of texts) this.setText(key, text, Infinity);
  }

  /** What `compute` gives, remembered across steps until the entry `key` is written. It must read no other. */
  derive<Source, Value>(key: string, compute: (source: Source) => Value, source: Source): Value {
    const known = this.#derived.find((each) => each.compute === compute && each.key === key);
    if (known) return known.value as Value;
    const value = compute(source);
    this.#derived = this.#derived.concat({ key, compute, value });
    return value;
  }

  /** The entry split into its keys, valid until the next write; undefined unless it holds an object. */
  section(key: string): Pick<Section, 'raw' | 'decoded'> | undefined {
    return this.#entry(key).section;
  }

  /** The JSON at a path as it is spelled, quotes included. */
  getRaw(path: string | Path): string | undefined {
    const [name, ...keys] = toPath(path);
    const first = keys[0];
    if (first === undefined) return this.text(name);
    checkDepth(keys);
    const section = this.section(name);
    if (!section) return jsonGetRaw(this.text(name) ?? '', keys);
    return typeof first === 'string' ? section.raw(first, keys.slice(1)) : undefined;
  }

  /** The value as LSL reads it: a string without quotes, a number as spelled, a container as JSON. */
  get(path: string | Path): string | undefined {
    const steps = toPath(path);
    const raw = this.getRaw(steps);
    return raw === undefined || steps.length === 1 ? raw : jsonDecode(raw);
  }

  /** The keys of an object, or the indexes of an array, each with its value as `get` gives it. */
  entries(path: string | Path): [key: string, value: string][] {
    return jsonEntries(this.getRaw(path) ?? '')?.map(([key, raw]) => [key, jsonDecode(raw)]) ?? [];
  }

  /** Writes text as a user's is typed: `12` is a number, `{}` an object, `"12"` and `hello` strings. */
  set(path: string | Path, value: string | number): void {
    const steps = toPath(path);
    this.setRaw(steps, steps.length === 1 ? trim(String(value)) : encodeValue(String(value)));
  }

  /** Writes a string, whatever it looks like. */
  setString(path: string | Path, text: string): void {
    this.setRaw(path, jsonQuote(text));
  }

  /** Deleting what is not there changes nothing. */
  delete(path: string | Path): void {
    this.setRaw(path, undefined);
  }

  /** Writes one JSON value as it is spelled, creating the levels above it. */
  setRaw(path: string | Path, raw: string | undefined): void {
    const steps = toPath(path);
    const name = steps[0];
    const first = steps[1];
    if (first === undefined) {
      this.setText(name, raw);
      return;
    }
    checkDepth(steps);
    const open = this.#entry(name);
    const { section } = open;
    if (section === undefined || typeof first !== 'string') {
      const after = jsonSetRaw(this.text(name) ?? '', steps.slice(1), raw);
      if (after !== undefined) this.setText(name, after);
      else if (raw !== undefined) throw pastTheEnd(steps);
      return;
    }
    const outcome = section.write(first, steps.length === 2 ? NO_KEYS : steps.slice(2), raw, (bytes) => {
      open.bytes ??= utf8Length(this.text(name) ?? '');
      this.#admit(name, bytes - open.bytes, LSD_LIMIT);
      open.bytes = bytes;
    });
    if (outcome === 'past the end') throw pastTheEnd(steps);
    open.stale ||= outcome === 'changed';
  }

  /** Credits what `change` writes to an author. Anything else is credited to the system. */
  as<Result>(author: Author, change: () => Result): Result {
    const outer = this.#author;
    this.#closeEdit();
    this.#author = author;
    try {
      return change();
    } finally {
      this.#closeEdit();
      this.#author = outer;
    }
  }

  /** Refuses any write to one section during `change`, by whichever method. */
  locking<Result>(section: string, change: () => Result): Result {
    const outer = this.#locked;
    this.#locked = section;
    try {
      return change();
    } finally {
      this.#locked = outer;
    }
  }

  /** The entries changed in this step since `follower` last asked. It costs nothing when there are none. */
  changedKeys(follower: string): readonly string[] {
    const seen = this.#catchUp(follower);
    const edits = this.#scratch?.edits;
    const first = edits?.[seen];
    if (!first) return NO_KEYS;
    return first === edits.at(-1) ? first.keys : [...new Set(edits.slice(seen).flatMap(({ keys }) => keys))];
  }

  /** As `changedKeys`, with the authors and the texts before and after. */
  unseenEdits(follower: string): readonly Edit[] {
    const seen = this.#catchUp(follower);
    const edits = this.#scratch?.edits;
    return edits && seen < edits.length ? edits.slice(seen) : NO_EDITS;
  }

  /** This step's edits so far, oldest first. */
  get edits(): readonly Edit[] {
    this.#closeEdit();
    return this.#scratch?.edits ?? NO_EDITS;
  }

  /** Ends the step: stores what is open, and lets go of it so that a cached unit stays small. */
  finish(): void {
    this.#closeEdit();
    this.#scratch = undefined;
  }

  get #step(): Scratch {
    this.#scratch ??= { open: new Map(), found: new Map(), edits: [], followers: [] };
    return this.#scratch;
  }

  /** Marks this step's edits as seen by a follower, and says how many it had seen before. */
  #catchUp(name: string): number {
    const { length } = this.edits;
    if (length === 0) return 0;
    const { followers } = this.#step;
    const follower = followers.find((each) => each.name === name);
    const seen = follower?.editsSeen ?? 0;
    if (follower) follower.editsSeen = length;
    else followers.push({ name, editsSeen: length });
    return seen;
  }

  #entry(key: string): OpenEntry {
    let open = this.#step.open.get(key);
    if (!open) {
      open = { section: Section.parse(this.text(key) ?? ''), bytes: undefined, stale: false };
      this.#step.open.set(key, open);
    }
    return open;
  }

  #checkLock(key: string): void {
    if (key === this.#locked) throw errors.forbidden(`Only an owner may change the ${key} section.`);
  }

  #checkRoom(growth: number, limit: number): void {
    if (growth <= 0 || this.usedBytes + growth <= limit) return;
    const free = Math.max(limit - this.usedBytes, 0);
    throw errors.tooLarge(`The database is full: this needs ${growth} more bytes and ${free} are free. Not written.`);
  }

  #admit(key: string, growth: number, limit: number): void {
    this.#checkLock(key);
    this.#checkRoom(growth, limit);
    this.#usedBytes = this.usedBytes + growth;
    const { found } = this.#step;
    if (!found.has(key)) found.set(key, this.text(key));
    if (this.#derived.some((each) => each.key === key))
      this.#derived = this.#derived.filter((each) => each.key !== key);
  }

  #closeEdit(): void {
    if (!this.#scratch || this.#scratch.found.size === 0) return;
    const { found, edits } = this.#scratch;
    const changes: Edit['changes'] = [];
    for (const [key, before] of found) {
      const after = this.text(key);
      if (after !== before) changes.push({ key, before, after });
    }
    found.clear();
    if (changes.length > 0) edits.push({ author: this.#author, changes, keys: changes.map(({ key }) => key) });
  }
}
