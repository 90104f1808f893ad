import { setTimeout as delay } from 'node:timers/promises';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { z } from 'zod';
import { Lanes } from '../../server/runtime/units/lanes.ts';
import { unitKeys } from '../../server/store/keys.ts';
import { Bridge } from '../support/bridge.ts';
import { eventually } from '../support/system.ts';

let first: Bridge;
let second: Bridge;
beforeAll(async () => {
  first = await Bridge.start();
  second = await first.startPeer({ role: 'gateway' });
});
afterAll(async () => {
  await second.stop();
  await first.stop();
});

const COUNT_TO = (limit) => `set i 0\n@again:\nset i = $i + 1\nif $i < ${limit} then jump again\necho counted $i\n`;

describe('steps', () => {
  it('lose no update when two processes race for one unit', async () => {
    const avatar = await first.createUnit();
    await Promise.all(Array.from({ length: 100 }, (_, n) => [first, second][n % 2].run(avatar, 'set n = $n + 1')));
    expect(await first.run(avatar, 'echo $n')).toEqual(['100']);
    expect(await second.run(avatar, 'echo $n')).toEqual(['100']);
  });

  it('change nothing when they throw', async () => {
    const avatar = await first.createUnit();
    const failing = first.runtime.units.step(avatar, (unit) => {
      unit.fields.set('half', 'done');
      throw new Error('midway');
    });
    await expect(failing).rejects.toThrow('midway');
    expect(await first.runtime.units.step(avatar, (unit) => unit.fields.get('half'))).toBeUndefined();
  });

  it('do not refuse on the strength of a stale cache', async () => {
    const avatar = await first.createUnit();
    await second.runtime.units.step(avatar, (unit) => unit.fields.set('key', 'new'));
    const read = first.runtime.units.step(avatar, (unit) => unit.fields.get('key') ?? expect.unreachable());
    expect(await read).toBe('new');
  });

  it('commit thousands of fields at once, and load the archive when asked for it', async () => {
    const avatar = await first.createUnit();
    const names = Array.from({ length: 9000 }, (_, n) => `bulk:${n}`);
    await first.runtime.units.step(avatar, (unit) => names.map((name) => unit.archive.set(name, name)));
    await first.runtime.units.step(avatar, (unit) => names.slice(1).map((name) => unit.archive.set(name, undefined)));
    expect(await second.runtime.units.step(avatar, (unit) => unit.archive.read().namesUnder('bulk:'))).toEqual(['0']);
  });

  it('store any text as UTF-8 would, whatever else shares their commit', async () => {
    const avatars = await Promise.all([0, 1, 2].map(() => first.createUnit()));
    const piece = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('\0', '\ud83d', '\udc00', '"\\', '1e3', ''));
    // Sizes that fill one, two and three bytes of a header, and that outgrow the batch's buffer.
    const text = fc.tuple(piece, fc.constantFrom(1, 8, 64, 20_000)).map(([part, times]) => part.repeat(times));
    const write = (avatar, value) =>
      first.runtime.units.step(avatar, (unit) => {
        unit.fields.set('probe', value);
        unit.archive.set('probe', value);
      });
    const check = async (texts) => {
      await Promise.all(avatars.map((avatar, index) => write(avatar, texts[index])));
      for (const [index, avatar] of avatars.entries()) {
        const { fields, archive } = await second.runtime.store.units.load(avatar, true);
        const expected = texts[index] === undefined ? undefined : Buffer.from(texts[index]).toString();
        expect([fields.get('probe'), archive.get('probe')]).toEqual([expected, expected]);
      }
    };
    const texts = fc.array(fc.option(text, { nil: undefined }), { minLength: 3, maxLength: 3 });
    await fc.assert(fc.asyncProperty(texts, check), { numRuns: 60 });
  });

  it('refuse only the stale one of the commits that share a call', async () => {
    const { units } = first.runtime.store;
    const avatars = await Promise.all([0, 1, 2].map(() => first.createUnit()));
    const versions = (await Promise.all(avatars.map((avatar) => units.version(avatar)))).with(1, 'stale');
    const changes = (avatar) => new Map([['probe', avatar]]);
    const commit = (avatar, index) =>
      units.commit(avatar, versions[index], { fields: changes(avatar), archive: changes(avatar), notify: true });
    expect((await Promise.all(avatars.map(commit))).map(Boolean)).toEqual([true, false, true]);
    const stored = await Promise.all(avatars.map((avatar) => units.load(avatar, true)));
    for (const part of ['fields', 'archive']) {
      expect(stored.map((unit) => unit[part].get('probe'))).toEqual(avatars.with(1, undefined));
    }
  });

  it.each([48, 96, 97])('answer each of %i commits made in one turn', async (count) => {
    const { units } = first.runtime.store;
    const avatar = await first.createUnit();
    const version = await units.version(avatar);
    const commit = (_, index) =>
      units.commit(avatar, index === count - 1 ? version : 'stale', {
        fields: new Map([['probe', String(index)]]),
        archive: new Map(),
        notify: false,
      });
    const versions = await Promise.all(Array.from({ length: count }, commit));
    expect(versions.findIndex(Boolean)).toBe(count - 1);
    expect((await units.load(avatar, false)).fields.get('probe')).toBe(String(count - 1));
  });
});

describe('lanes', () => {
  it("run each unit's tasks singly and in order, while other lanes open and close", async () => {
    const lanes = new Lanes();
    const finished: number[] = [];
    await lanes.enter('slow');
    const queued = [1, 2, 3].map(async (number) => {
      await lanes.enter('slow');
      finished.push(number);
      lanes.leave('slow');
    });
    for (let other = 0; other < 1000; other++) {
      await lanes.enter(`other ${other}`);
      lanes.leave(`other ${other}`);
      expect(lanes.isBusy(`other ${other}`)).toBe(false);
    }
    expect(finished).toEqual([]);
    lanes.leave('slow');
    await Promise.all(queued);
    expect(finished).toEqual([1, 2, 3]);
    expect(lanes.isBusy('slow')).toBe(false);
  });
});

describe('what waits', () => {
  it("runs a gateway's long script on a worker, and returns its output", async () => {
    const avatar = await second.createUnit();
    await second.putFile(avatar, 'count.as', COUNT_TO(30_000));
    expect(await second.run(avatar, 'do count.as')).toEqual(['counted 30000']);
  });

  it('stops an endless script from another process', async () => {
    const avatar = await second.createUnit();
    await second.putFile(avatar, 'spin.as', '@spin:\nset i = $i + 1\njump spin');
    const spinning = second.admin
      .post(`/v1/units/${avatar}/commands`)
      .send({ line: 'do spin.as', shell: 'exec' })
      .then();
    await eventually(async () => Number((await second.run(avatar, 'echo $i'))[0]) > 10_000);
    await second.run(avatar, 'exit');
    expect((await spinning).body.done).toBe(true);
    const stoppedAt = await second.run(avatar, 'echo $i');
    await delay(200);
    expect(await second.run(avatar, 'echo $i')).toEqual(stoppedAt);
  });

  it('wakes a unit whose job was never queued, and retries a courier that did not finish', async () => {
    const avatar = await first.createUnit();
    const { units, store, couriers } = first.runtime;
    const calls = [];
    couriers.set('errand', async (who, detail) => {
      calls.push([who, detail, await units.step(who, (unit) => unit.timers.get('errand:x') > unit.context.now)]);
      await units.step(who, (unit) => unit.timers.clear('errand:x'));
    });
    // Straight to the store: this is what a crash between the commit and the enqueue leaves.
    const fields = new Map([['record:timers', JSON.stringify({ 'errand:x': 1 })]]);
    await store.units.commit(avatar, await store.units.version(avatar), {
      fields,
      archive: new Map(),
      sweepAt: 1,
      notify: false,
    });

    await eventually(
      async () => (await store.connections.commands.zscore(unitKeys(avatar).timetable, avatar)) === null,
    );
    expect(calls).toEqual([[avatar, 'x', true]]);
  });

  it('says when a feed no longer holds what a reader missed', async () => {
    const avatar = await first.createUnit();
    const { units, feeds, store } = first.runtime;
    const publish = (text) =>
      units.step(avatar, (unit) => unit.publish({ kind: 'output', reader: 'r', request: 'q', text }));
    const start = await units.step(avatar, (_, step) => step.feedOffset);
    await publish('expired');
    await store.connections.commands.del(unitKeys(avatar).feed);
    await publish('kept');
    for await (const entry of feeds.follow(avatar, start, AbortSignal.timeout(60_000))) {
      expect(entry).toMatchObject({ offset: start + 2, lost: true, messages: [{ text: 'kept' }] });
      return;
    }
    expect.unreachable();
  });
});

describe('tickets', () => {
  const kind = { name: 'test', schema: z.string() };

  it('go to one of the callers that race for them', async () => {
    const { id } = await first.runtime.store.tickets.issue(kind, 'prize', 60_000);
    const taken = await Promise.all(
      [first, second, first, second].map(({ runtime }) => runtime.store.tickets.take(kind, id)),
    );
    expect(taken.flatMap((ticket) => ticket?.value ?? [])).toEqual(['prize']);
  });

  it('can be claimed again by the first claimant alone, and expire', async () => {
    const { tickets } = first.runtime.store;
    const { id } = await tickets.issue(kind, 'prize', 60_000);
    const claims = [
      await tickets.claim(kind, id, 'a'),
      await tickets.claim(kind, id, 'b'),
      await tickets.claim(kind, id, 'a'),
    ];
    expect(claims.map((ticket) => ticket?.value)).toEqual(['prize', undefined, 'prize']);

    const brief = await tickets.issue(kind, 'brief', 1);
    await eventually(async () => (await tickets.peek(kind, brief.id)) === undefined);
    expect(await tickets.list(kind)).toEqual([]);
  });
});
