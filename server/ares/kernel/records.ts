import type { z } from 'zod';
import { type Fields, namesWith } from './fields.ts';
import { serializerOf } from './serializer.ts';

/**
 * State that belongs to the server and is never mirrored, such as a running script. A record stored by any release
 * must parse in every later one, so a new key needs a default in the schema.
 */
export interface RecordDeclaration<Value> {
  readonly name: string;
  readonly schema: z.ZodType<Value>;
  readonly initial: () => NoInfer<Value>;
  /** Most commands write it, so it is worth a compiled serializer. */
  readonly busy?: boolean;
}

export interface RecordType<Value> extends RecordDeclaration<Value> {
  readonly field: string;
  /** Its place in a unit's list of parsed records. A step reads dozens, and a list is quicker than a map. */
  readonly slot: number;
  serialize(value: Value): string;
}

/** A cached unit keeps only the text of a record unread for this long, which is less work for the garbage collector. */
const IDLE_STEPS = 8;

const names: string[] = [];

const fieldOf = namesWith('record:');

/** The fields of the records that have been defined so far. */
export const recordFields = (): string[] => names.map(fieldOf);

export function defineRecord<Value>({ name, schema, initial, busy }: RecordDeclaration<Value>): RecordType<Value> {
  if (!names.includes(name)) names.push(name);
  const serialize = busy ? serializerOf(schema) : JSON.stringify;
  return { name, schema, initial, field: fieldOf(name), slot: names.indexOf(name), serialize };
}

/** Parses a record when it is first read, and stores the edited ones when the step ends. */
export class Records {
  readonly #fields: Fields;
  readonly #parsed: unknown[] = names.map(() => undefined);
  readonly #lastRead: number[] = names.map(() => 0);
  #step = 0;
  /** The records that this step has edited, written or cleared. */
  #touched: { readonly type: RecordType<unknown>; cleared: boolean }[] | undefined;

  constructor(fields: Fields) {
    this.#fields = fields;
  }

  read<Value>(type: RecordType<Value>): Readonly<Value> {
    this.#lastRead[type.slot] = this.#step;
    return (this.#parsed[type.slot] as Value | undefined) ?? this.#parse(type);
  }

  /** The record, to be changed in place during this step. */
  edit<Value>(type: RecordType<Value>): Value {
    const value = this.read(type);
    this.#touch(type, false);
    return value;
  }

  write<Value>(type: RecordType<Value>, value: Value): void {
    this.#parsed[type.slot] = value;
    this.#touch(type, false);
  }

  /** Returns the record to its initial value. */
  clear(type: RecordType<unknown>): void {
    this.#parsed[type.slot] = undefined;
    this.#touch(type, true);
    this.#fields.set(type.field, undefined);
  }

  /** Whether the record of this name has been edited, written or cleared in this step. */
  touched(name: string): boolean {
    return this.#touched?.some(({ type }) => type.name === name) ?? false;
  }

  flush(): void {
    for (const { type, cleared } of this.#touched ?? []) {
      if (!cleared) this.#fields.set(type.field, type.serialize(this.#parsed[type.slot]));
    }
    this.#touched = undefined;
    if (++this.#step % IDLE_STEPS === 0) this.#forgetIdle();
  }

  #forgetIdle(): void {
    this.#lastRead.forEach((step, slot) => {
      if (this.#step - step >= IDLE_STEPS) this.#parsed[slot] = undefined;
    });
  }

  #parse<Value>(type: RecordType<Value>): Value {
    const text = this.#fields.get(type.field);
    const value = text === undefined ? type.initial() : type.schema.parse(JSON.parse(text));
    this.#parsed[type.slot] = value;
    return value;
  }

  #touch(type: RecordType<unknown>, cleared: boolean): void {
    this.#touched ??= [];
    const known = this.#touched.find((each) => each.type.slot === type.slot);
    if (known) known.cleared = cleared;
    else this.#touched.push({ type, cleared });
  }
}
