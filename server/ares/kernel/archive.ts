import { type FieldChanges, Fields, NO_CHANGES } from './fields.ts';

/** Makes the runtime drop the step, load the archive and run the step again. Never catch it. */
export class ArchiveNeeded extends Error {}

/** Bulky, seldom-read fields such as history. Writing needs no loading, so the cached unit stays small. */
export class Archive {
  #loaded: Fields | undefined;
  #changes: Map<string, string | undefined> | undefined;

  /** Lends the stored fields until the end of the step. */
  load(values: Map<string, string>): void {
    this.#loaded = new Fields(values);
  }

  /** @throws ArchiveNeeded */
  read(): Pick<Fields, 'get' | 'namesUnder'> {
    if (!this.#loaded) throw new ArchiveNeeded();
    return this.#loaded;
  }

  set(name: string, text: string | undefined): void {
    this.#loaded?.set(name, text);
    this.#changes ??= new Map();
    this.#changes.set(name, text);
  }

  takeChanges(): FieldChanges {
    const changes = this.#changes ?? NO_CHANGES;
    this.#changes = undefined;
    this.#loaded = undefined;
    return changes;
  }
}
