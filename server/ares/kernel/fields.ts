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

/** Named texts that remember what changed. They are all that a unit stores: one Redis hash holds each set. */
export class Fields {
  readonly #values: Map<string, string>;
  #changes: Map<string, string | undefined> | undefined;
  #characters = 0;

  constructor(values: Map<string, string> = new Map()) {
    this.#values = values;
    for (const [name, text] of values) this.#characters += name.length + text.length;
  }

  get characters(): number {
    return this.#characters;
  }

  get(name: string): string | undefined {
    return this.#values.get(name);
  }

  set(name: string, text: string | undefined): void {
    const before = this.#values.get(name);
    if (before === text) return;
    if (before !== undefined) this.#characters -= name.length + before.length;
    if (text === undefined) this.#values.delete(name);
    else {
      this.#values.set(name, text);
      this.#characters += name.length + text.length;
    }
    this.#changes ??= new Map();
    this.#changes.set(name, text);
  }

  /** The names that start with `prefix`, without it. */
  namesUnder(prefix: string): string[] {
    return [...this.#values.keys()].filter((name) => name.startsWith(prefix)).map((name) => name.slice(prefix.length));
  }

  takeChanges(): FieldChanges {
    const changes = this.#changes ?? NO_CHANGES;
    this.#changes = undefined;
    return changes;
  }
}
