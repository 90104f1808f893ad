import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { eventCodec, frameCodec } from '../../schemas/relay/codec.ts';
import * as constants from '../../schemas/relay/constants.ts';
import { parsePairing, parseRequest } from '../../schemas/relay/envelope.ts';
import { splitAt, toLslText } from '../../schemas/relay/fields.ts';
import { FRAME_LIVES } from '../../schemas/relay/frames.ts';
import { fitFrame, splitText } from '../../server/ares/kernel/fit-frame.ts';
import { merge } from '../../server/ares/mirror/merge.ts';
import { relayScripts } from '../../server/cli/relay-scripts.ts';

const numbers = { ...constants };
const piece = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('|', '%', '%7C', '%25', '\n', '\r', '@', ' '));
const text = fc.array(piece).map((pieces) => toLslText(pieces.join('')));

describe('the codec', () => {
  it('gives back any message from one line', () => {
    const names = fc.array(text.filter(Boolean));
    fc.assert(
      fc.property(fc.boolean(), names, names, fc.array(fc.integer()), (first, some, others, types) => {
        const event = { kind: 'inventory', first, last: !first, names: some, types, versions: others } as const;
        const line = eventCodec.encode(event);
        expect(line).not.toMatch(/[\r\n]/);
        expect(eventCodec.decode(line)).toEqual(event);
      }),
    );
  });

  it('splits a line as the language does', () => {
    fc.assert(fc.property(text, (line) => void expect(splitAt(line, '|')).toEqual(line.split('|'))));
  });

  it('writes what an LSL string can hold', () => {
    expect(frameCodec.encode({ kind: 'print', text: 'a\0\ud83d|😀' })).toBe('print|a\ufffd\ufffd%7C😀');
  });

  it('refuses garbage without throwing', () => {
    fc.assert(
      fc.property(text, (garbage) => {
        expect([parseRequest(garbage), parsePairing(garbage)]).toEqual([undefined, undefined]);
        expect(eventCodec.decode(`heard|${garbage}`)).toBeUndefined();
      }),
    );
  });
});

describe('a long frame', () => {
  it('is cut into whole characters that fit in chat, losing only the line breaks that it is cut at', () => {
    fc.assert(
      fc.property(text, fc.integer({ min: 1, max: 80 }), (unit, times) => {
        const whole = unit.repeat(times);
        const pieces = splitText(whole);
        expect(pieces.filter((each) => Buffer.byteLength(each) > 1023 || toLslText(each) !== each)).toEqual([]);
        expect(pieces.join('').replaceAll('\n', '')).toBe(whole.replaceAll('\n', ''));
      }),
    );
  });

  it('is cut between RLV commands, never inside one', () => {
    const commands = Array.from({ length: 300 }, (_, index) => `recvim:${index}=add`);
    const frames = fitFrame({ kind: 'rlv', commands: [...commands, `x:${'y'.repeat(1100)}=n`].join(',') });
    const sent = frames.map((frame) => (frame.kind === 'rlv' ? frame.commands : ''));
    expect(sent.join(',')).toBe(commands.join(','));
    expect(Math.max(...sent.map((each) => `@${each}`.length))).toBeLessThanOrEqual(1023);
  });
});

describe('a merge', () => {
  it.each([
    ['{"a":1}', '{"a":1,"s":1.50}', '{"a":2}', '{"a":2,"s":1.50}'],
    ['{"a":1,"b":1}', '{"b":1}', '{"a":1,"b":2}', '{"b":2}'],
    ['{"a":[1]}', '{"a":[1,2]}', '{ "a": [1,3] }', '{ "a": [1,3] }'],
    ['{"a":1}', '{"a":2}', undefined, undefined],
    [undefined, '{"a":1, "b":2}', '{"b":2}', '{"a":1, "b":2}'],
    ['text', 'server', 'prim', 'prim'],
    ['{"a":1}', '{"a":2}', '{"a":', '{"a":'],
  ])('of %s into %s and %s is %s', (base, server, prim, merged) => expect(merge(base, server, prim)).toBe(merged));

  it("keeps each side's changes, and the prim's where both made one", () => {
    const section = fc.dictionary(fc.constantFrom('a', 'b', 'c', 'd'), fc.nat(2));
    fc.assert(
      fc.property(section, section, section, (base, server, prim) => {
        const [b, s, p] = [base, server, prim].map((value) => JSON.stringify({ nested: value }));
        const { nested } = JSON.parse(merge(b, s, p) ?? '');
        for (const key of 'abcd') expect(nested[key]).toBe(prim[key] === base[key] ? server[key] : prim[key]);
      }),
    );
  });
});

describe.each(relayScripts('https://x.test'))('the script $name', ({ source }) => {
  it("has the protocol's numbers, and takes only kinds that exist", () => {
    const declared = [...source.matchAll(/^integer ([A-Z_]+) = (\w+);/gm)].filter(([, name]) => name in numbers);
    expect(declared.length).toBeGreaterThan(0);
    for (const [, name, value] of declared) expect([name, Number(value)]).toEqual([name, numbers[name]]);
    const taken = [...source.matchAll(/TAKES, "([^"]*)"/g)].flatMap(([, kinds]) =>
      kinds.replaceAll('!', '').split(','),
    );
    expect(taken.filter((kind) => kind !== '' && !FRAME_LIVES.has(kind))).toEqual([]);
    expect(source).not.toContain('example.org');
  });
});
