import { utf8Length } from '../../../lsl/values/index.ts';
import { errors } from '../../../schemas/errors.ts';
import { normalizeText } from '../../../schemas/text.ts';
import { fileParamsSchema } from '../../../schemas/units.ts';
import { systemFiles } from '../defaults/files.ts';
import type { Fields } from '../kernel/fields.ts';

const TEXT = 'file:';
const ORIGIN = 'file-origin:';

/** Four times what a notecard holds. */
export const MAX_FILE_BYTES = 256 * 1024;
export const MAX_FILES = 512;
export const MAX_TOTAL_FILE_BYTES = 4 * 1024 * 1024;

/**
 * A notecard in the relay's prim, a file stored through the API or by `fs`, one written by `db export` (which only
 * those who pass the `database` rule may read), or a factory file.
 */
export type FileOrigin = 'notecard' | 'api' | 'export' | 'factory';

export interface FileInfo {
  readonly name: string;
  readonly origin: FileOrigin;
  readonly bytes: number;
}

/** A unit's text files. One of its own hides the factory file of that name until it is deleted. */
export class Files {
  readonly #fields: Fields;
  readonly #hasFactoryFiles: () => boolean;
  #added: string[] | undefined;

  constructor(fields: Fields, hasFactoryFiles: () => boolean = () => true) {
    this.#fields = fields;
    this.#hasFactoryFiles = hasFactoryFiles;
  }

  get #factory(): ReadonlyMap<string, string> {
    return this.#hasFactoryFiles() ? systemFiles : new Map();
  }

  read(name: string): string | undefined {
    return this.#fields.get(TEXT + name) ?? this.#factory.get(name);
  }

  originOf(name: string): FileOrigin | undefined {
    return (
      (this.#fields.get(ORIGIN + name) as FileOrigin | undefined) ?? (this.#factory.has(name) ? 'factory' : undefined)
    );
  }

  stat(name: string): FileInfo | undefined {
    const origin = this.originOf(name);
    return origin && { name, origin, bytes: utf8Length(this.read(name) ?? '') };
  }

  list(): FileInfo[] {
    const names = new Set([...this.#fields.namesUnder(TEXT), ...this.#factory.keys()]);
    return [...names].sort().flatMap((name) => this.stat(name) ?? []);
  }

  /** @throws BridgeError for a bad name or past a limit, leaving any older file as it was. */
  write(name: string, content: string, origin: Exclude<FileOrigin, 'factory'>): void {
    if (!fileParamsSchema.shape.name.safeParse(name).success) {
      throw errors.badRequest('A file name has 1 to 63 characters, with no "|", control characters or outer blanks.');
    }
    const text = normalizeText(content);
    const bytes = utf8Length(text);
    if (bytes > MAX_FILE_BYTES) throw errors.tooLarge(`${name} has ${bytes} bytes; the limit is ${MAX_FILE_BYTES}.`);
    const others = this.list().filter((file) => file.origin !== 'factory' && file.name !== name);
    if (others.length >= MAX_FILES) throw errors.tooLarge(`A unit keeps at most ${MAX_FILES} files. Delete one first.`);
    if (others.reduce((sum, file) => sum + file.bytes, bytes) > MAX_TOTAL_FILE_BYTES) {
      throw errors.tooLarge(`A unit's files may total ${MAX_TOTAL_FILE_BYTES} bytes. Delete some first.`);
    }
    if (this.read(name) !== text) {
      this.#added ??= [];
      this.#added.push(name);
    }
    this.#fields.set(TEXT + name, text);
    this.#fields.set(ORIGIN + name, origin);
  }

  /** False if the unit has no such file of its own. */
  delete(name: string): boolean {
    const existed = this.#fields.get(TEXT + name) !== undefined;
    this.#fields.set(TEXT + name, undefined);
    this.#fields.set(ORIGIN + name, undefined);
    return existed;
  }

  /** The files that are new or changed since the last call. */
  takeAdded(): readonly string[] {
    const added = this.#added ?? [];
    this.#added = undefined;
    return added;
  }
}
