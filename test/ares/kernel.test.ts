import fc from 'fast-check';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { Fields, layoutOf, namesWith } from '../../server/ares/kernel/fields.ts';
import { defineRecord, Records } from '../../server/ares/kernel/records.ts';
import { serializerOf } from '../../server/ares/kernel/serializer.ts';

it('holds fields as a map does, whichever names the layout has', () => {
  const name = fc.constantFrom('a:1', 'a:2', 'a:3', 'b:1', 'b:2', 'c');
  const text = fc.constantFrom('', 'x', 'longer');
  const writes = fc.array(fc.tuple(name, fc.option(text, { nil: undefined })));
  fc.assert(
    fc.property(fc.array(name), fc.array(fc.tuple(name, text)), writes, (usual, stored, changes) => {
      const [model, committed] = [new Map(stored), new Map(stored)];
      const fields = new Fields(new Map(stored), layoutOf(usual));
      const apply = (map, key, value) => (value === undefined ? map.delete(key) : map.set(key, value));
      for (const [key, value] of changes) {
        fields.set(key, value);
        apply(model, key, value);
      }
      for (const [key, value] of fields.takeChanges()) apply(committed, key, value);
      expect(committed).toEqual(model);
      expect(new Map(fields.namesUnder('').map((key) => [key, fields.get(key)]))).toEqual(model);
      expect(fields.namesUnder('a:')).toHaveLength([...model.keys()].filter((key) => key[0] === 'a').length);
      expect(fields.characters).toBe([...model].flat().join('').length);
    }),
  );
});

it('names fields rightly past the number and length that it remembers', () => {
  const nameOf = namesWith('p:');
  const keys = Array.from({ length: 3000 }, (_, index) => String(index).repeat(1 + (index % 5)));
  expect([...keys, ...keys].filter((key) => nameOf(key) !== `p:${key}`)).toEqual([]);
});

it('lets go of a record that is no longer read, and loses nothing by it', () => {
  const [idle, busy] = ['idle', 'busy'].map((name) =>
    defineRecord({ name, schema: z.array(z.number()), initial: () => [] }),
  );
  const records = new Records(new Fields());
  const [idleBefore, busyBefore] = [records.edit(idle), records.edit(busy)];
  idleBefore.push(7);
  for (let step = 0; step < 20; step++) {
    records.flush();
    expect(records.read(busy)).toBe(busyBefore);
  }
  expect(records.read(idle)).not.toBe(idleBefore);
  expect(records.read(idle)).toEqual([7]);
});

it('serializes a busy record so that it reads back as it would from JSON.stringify', () => {
  const serialize = serializerOf(
    z.object({
      name: z.string(),
      note: z.string().optional(),
      on: z.boolean(),
      phase: z.enum(['off', 'live']).optional(),
      rows: z.array(z.tuple([z.string(), z.number(), z.array(z.number())])),
    }),
  );
  const piece = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('\0', '\ud83d', '\udc00', '"', '\\', '\n'));
  // How the library escapes a string depends on its length.
  const text = fc.tuple(piece, fc.constantFrom(1, 50, 6000)).map(([part, times]) => part.repeat(times));
  const number = fc.oneof(fc.maxSafeInteger(), fc.double({ noNaN: true, noDefaultInfinity: true }));
  const value = fc.record({
    name: text,
    note: fc.option(text, { nil: undefined }),
    on: fc.boolean(),
    phase: fc.constantFrom('off', 'live', undefined),
    rows: fc.array(fc.tuple(text, number, fc.array(number)), { maxLength: 3 }),
  });
  // Redis holds UTF-8, in which an unescaped half of a surrogate pair would be lost.
  const stored = (json) => JSON.parse(Buffer.from(json).toString());
  fc.assert(fc.property(value, (each) => void expect(stored(serialize(each))).toEqual(stored(JSON.stringify(each)))));
});
