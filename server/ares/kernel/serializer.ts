import compile, { type AnySchema } from 'fast-json-stringify';
import { z } from 'zod';
import { utf8Length } from '../../../lsl/values/index.ts';

/**
 * Writes JSON in a third of the time that `JSON.stringify` takes, for values that most commands write. It is compiled
 * from the schema when first used, and leaves out keys that the schema lacks, as parsing would.
 */
export function serializerOf<Value>(schema: z.ZodType<Value>): (value: Value) => string {
  let serialize: ((value: Value) => string) | undefined;
  return (value) => {
    serialize ??= compile(z.toJSONSchema(schema, { target: 'draft-7' }) as AnySchema);
    const text = serialize(value);
    // Measuring makes V8 join the pieces. A cached unit would otherwise keep them all, at three times the memory.
    utf8Length(text);
    return text;
  };
}
