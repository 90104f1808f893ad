import { LRUCache } from 'lru-cache';

const MAX_CHARACTERS = 1024 * 1024;
const MAX_TEXT_CHARACTERS = 8192;
const CHARACTERS_PER_ENTRY = 64;

/** Most of a unit is factory data under the usual names, so cached units take half the memory if they share strings. */
export class SharedTexts {
  readonly #known = new LRUCache<string, string>({
    maxSize: MAX_CHARACTERS,
    sizeCalculation: (text) => CHARACTERS_PER_ENTRY + text.length,
  });

  /** An equal map, made of strings that were seen lately wherever it can be. */
  share(fields: ReadonlyMap<string, string>): Map<string, string> {
    const shared = new Map<string, string>();
    for (const [name, text] of fields) shared.set(this.#copyOf(name), this.#copyOf(text));
    return shared;
  }

  #copyOf(text: string): string {
    if (text.length > MAX_TEXT_CHARACTERS) return text;
    const known = this.#known.get(text);
    if (known === undefined) this.#known.set(text, text);
    return known ?? text;
  }
}
