/** Changed fields by name; `undefined` marks a deletion. */
export type FieldChanges = ReadonlyMap<string, string | undefined>;

export const NO_CHANGES: FieldChanges = new Map();

const MAX_REMEMBERED_NAMES = 1024;
const MAX_REMEMBERED_CHARACTERS = 12;

/**
 * Makes the names of a family of fields from their keys. It remembers them, because a string that was just joined must
 * be copied and hashed before a map can find it. A long key may be a slice that would keep a whole request in memory.
 */
export function namesWith(prefix: string): (key: string) => string {
  const known = new Map<string, string>();
  return (key) => {
    let name = known.get(key);
    if (name === undefined) {
      name = prefix + key;
      if (known.size >= MAX_REMEMBERED_NAMES) known.clear();
      if (key.length <= MAX_REMEMBERED_CHARACTERS) known.set(key, name);
    }
    return name;
  };
}

/** The names that nearly every unit has, each with its place in a list. */
export type Layout = ReadonlyMap<string, number>;

export const layoutOf = (names: readonly string[]): Layout =>
  new Map([...new Set(names)].map((name, place) => [name, place]));

const NO_LAYOUT = layoutOf([]);

/** Named texts that remember what changed. They are all that a unit stores: one Redis hash holds each set. */
export class Fields {
  // One layout serves every unit, and a list of texts takes a sixth of the memory that a map does.
  readonly #layout: Layout;
  readonly #usual: (string | undefined)[];
  readonly #others = new Map<string, string>();
  #changes: Map<string, string | undefined> | undefined;
  #characters = 0;

  constructor(values: ReadonlyMap<string, string> = new Map(), layout: Layout = NO_LAYOUT) {
    this.#layout = layout;
    this.#usual = new Array(layout.size).fill(undefined);
    for (const [name, text] of values) this.#replace(name, text);
  }

  get characters(): number {
    return this.#characters;
  }

  get(name: string): string | undefined {
    const place = this.#layout.get(name);
    return place === undefined ? this.#others.get(name) : this.#usual[place];
  }

  set(name: string, text: string | undefined): void {
    if (!this.#replace(name, text)) return;
    this.#changes ??= new Map();
    this.#changes.set(name, text);
  }

  /** The names that start with `prefix`, without it. */
  namesUnder(prefix: string): string[] {
    return [...this.#layout.keys(), ...this.#others.keys()]
      .filter((name) => name.startsWith(prefix) && this.get(name) !== undefined)
      .map((name) => name.slice(prefix.length));
  }

  takeChanges(): FieldChanges {
    const changes = this.#changes ?? NO_CHANGES;
    this.#changes = undefined;
    return changes;
  }

  /** False if the field has that text already. */
  #replace(name: string, text: string | undefined): boolean {
    const place = this.#layout.get(name);
    const before = place === undefined ? this.#others.get(name) : this.#usual[place];
    if (before === text) return false;
    if (before !== undefined) this.#characters -= name.length + before.length;
    if (text !== undefined) this.#characters += name.length + text.length;
    if (place !== undefined) this.#usual[place] = text;
    else if (text === undefined) this.#others.delete(name);
    else this.#others.set(name, text);
    return true;
  }
}
