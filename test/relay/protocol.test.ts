import { randomUUID } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { errors } from '../../schemas/errors.ts';
import { MAX_REPLY_BYTES, MAX_REQUEST_BYTES } from '../../schemas/relay/constants.ts';
import { Unit } from '../../server/ares/kernel/unit.ts';
import { MAX_OUTBOX_CHARACTERS, MAX_OUTBOX_FRAMES, STALE_MS } from '../../server/runtime/link/outbox.ts';
import { sign } from '../../server/runtime/link/signing.ts';
import { createInvite, postText, printed, RelayClient, requestPairing } from '../support/relay-client.ts';
import { eventually } from '../support/system.ts';
import { useBridge } from './harness.ts';

const world = useBridge({ throwaway: false, logLevel: 'silent' });
const connect = () => RelayClient.connect(world.bridge.url);
const chat = (text: string) => ({ kind: 'chat', text }) as const;
const version = (avatar: string) => world.bridge.runtime.store.units.version(avatar);
const queue = (avatar: string, ...frames) =>
  world.bridge.runtime.units.step(avatar, (unit) => frames.map((frame) => unit.send(frame)));
const later = (ms: number) => vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + ms, shouldAdvanceTime: true });

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

describe('a refused request changes nothing', () => {
  const write = (client: RelayClient) => {
    client.enqueue(chat('@set x = 1'));
    return client.compose();
  };
  const withHeader = (headers) => (client: RelayClient) => {
    client.headers = headers;
    return write(client);
  };
  const resign = (client: RelayClient, edit: (text: string) => string) =>
    sign(client.secret, 'request', edit(write(client).slice(45)));

  it.each([
    ['an edited body', 401, 'bad_signature', (client) => write(client).replace('x = 1', 'x = 2')],
    ['another secret', 401, 'bad_signature', (client) => sign('guess', 'request', write(client).slice(45))],
    [
      'a signature made for a push',
      401,
      'bad_signature',
      (client) => sign(client.secret, 'push', write(client).slice(45)),
    ],
    ['an unknown avatar', 401, 'bad_signature', (client) => write(client).replace(client.avatar, randomUUID())],
    ['a forged owner', 403, 'wrong_owner', withHeader({ 'x-secondlife-owner-key': randomUUID() })],
    ['no body', 400, 'malformed', () => ''],
    ['JSON', 400, 'malformed', () => '{"events":[]}'],
    ['a bad header', 400, 'malformed', (client) => resign(client, (text) => text.replace(/\|\d+\n/, '|-1\n'))],
    ['an unnumbered event', 400, 'malformed', (client) => resign(client, (text) => `${text}\nchat|hi`)],
    ['a large body', 413, 'too_large', (client) => resign(client, (text) => text + 'x'.repeat(MAX_REQUEST_BYTES))],
  ])('with %s', async (_, status, code, makeBody) => {
    const client = await connect();
    const before = await version(client.avatar);
    const answer = await client.post(makeBody(client));
    expect([answer.status, answer.body.split('|', 2)]).toEqual([status, ['refused', code]]);
    expect(await version(client.avatar)).toBe(before);
  });

  it('when it is a replay, of a hello too', async () => {
    const client = await connect();
    for (const counter of [client.counter, 0]) {
      client.counter = counter;
      const body = write(client);
      expect((await client.post(body)).status).toBe(200);
      const before = await version(client.avatar);
      expect(await client.post(body)).toMatchObject({ status: 409, body: expect.stringContaining('\nstale|') });
      expect(await version(client.avatar)).toBe(before);
    }
  });

  it('when its push URL is off the allow-list', async () => {
    const client = await connect();
    const before = await version(client.avatar);
    Object.assign(client, { counter: 0, pushUrl: `${world.bridge.url}/healthz` });
    expect(await client.send(chat('@set x = 1'))).toMatchObject({ status: 403, outcome: 'url_refused' });
    expect(await version(client.avatar)).toBe(before);
    client.pushUrl = '';
    expect(await client.type('@echo $x')).toEqual(['1']);
  });

  it('when it comes from another grid', async () => {
    const { url } = world.bridge;
    const avatar = randomUUID();
    const paired = await requestPairing(url, await createInvite(url), avatar, undefined, {
      'x-secondlife-shard': 'Production',
    });
    const [, secret = '', epoch] = paired.body.split('|');
    const client = new RelayClient(url, avatar, secret, Number(epoch));
    client.headers = { 'x-secondlife-shard': 'Testing' };
    expect((await client.exchange()).outcome).toBe('wrong_grid');
    client.headers = { 'x-secondlife-shard': 'Production' };
    expect((await client.exchange()).outcome).toBe('ok');
  });
});

describe('forged requests', () => {
  const forge = (avatar: string, wait = 0) => {
    const forger = new RelayClient(world.bridge.url, avatar, 'guess');
    forger.counter = 1;
    return forger.exchange(wait);
  };

  it('cannot crowd out the relay that they name', async () => {
    const client = await connect();
    // Redis holds up the first forgery until all the others have come.
    const { units } = world.bridge.runtime.store;
    const read = units.version.bind(units);
    let release = () => {};
    const held = new Promise<void>((resolve) => (release = resolve));
    vi.spyOn(units, 'version').mockImplementation((avatar) => held.then(() => read(avatar)));
    const arrivals = vi.spyOn(world.bridge.runtime.link, 'answer');

    const forged = Array.from({ length: 600 }, () => forge(client.avatar));
    await eventually(() => arrivals.mock.calls.length === forged.length);
    const genuine = client.send(chat('@echo mine'));
    await eventually(() => arrivals.mock.calls.length > forged.length);
    release();
    expect(printed((await genuine).frames)).toEqual(['mine']);
    const outcomes = (await Promise.all(forged)).map(({ outcome }) => outcome).sort();
    expect(outcomes).toEqual(['bad_signature', ...Array(599).fill('try_again')]);
  });

  it("that poll leave no subscription behind, and do not end a relay's own", async () => {
    const stranger = randomUUID();
    expect((await forge(stranger, 5)).outcome).toBe('bad_signature');
    const client = await connect();
    const poll = client.exchange(20);
    const channels = async () => String(await world.bridge.runtime.store.connections.commands.pubsub('CHANNELS'));
    await eventually(async () => (await channels()).includes(client.avatar));
    expect(await channels()).not.toContain(stranger);

    await forge(client.avatar, 5);
    await queue(client.avatar, { kind: 'print', text: 'news' });
    expect(printed((await poll).frames)).toEqual(['news']);
  });
});

describe('events', () => {
  it('have one effect however often they are resent, across sessions and gateways', async () => {
    const peer = await world.bridge.startPeer({ role: 'gateway' });
    const client = await connect();
    await client.type('@set n = 0');
    client.enqueue(chat('@set n = $n + 1'), chat('@echo done'));
    const resent = [...client.queue];
    await client.post(client.compose());
    client.url = peer.url;
    expect(printed(await client.drain())).toEqual(['done']);
    client.queue = resent;
    await client.start();
    expect(await client.type('@echo $n')).toEqual(['1']);
    await peer.stop();
  });

  it('of an unknown kind, or with unfit fields, are skipped, and extra fields are ignored', async () => {
    const client = await connect();
    expect(printed(await client.drain('from-the-future|1', 'touch|x', 'chat|@echo hi|extra'))).toEqual(['hi']);
  });

  it('that hit a fault in the server are reported, and do not block the rest', async () => {
    const client = await connect();
    const { handleEvent } = Unit.prototype;
    vi.spyOn(Unit.prototype, 'handleEvent').mockImplementation(function (this: Unit, event) {
      if (event.kind === 'teleport') throw new TypeError('a bug');
      handleEvent.call(this, event);
    });
    const frames = await client.drain(chat('@echo a'), { kind: 'teleport', region: 'x' }, chat('@echo b'));
    expect(printed(frames)).toEqual(['a', expect.stringContaining('fault in the server'), 'b']);
  });

  it('are not answered with 5xx when Redis is away', async () => {
    const client = await connect();
    vi.spyOn(world.bridge.runtime.store.units, 'commit').mockRejectedValueOnce(errors.storeUnavailable(undefined));
    expect(await client.send(chat('@echo kept'))).toMatchObject({ status: 429, outcome: 'try_again' });
    expect(printed(await client.drain())).toEqual(['kept']);
  });

  it('from a flooding unit are slowed alone', async () => {
    const [flooder, other] = [await connect(), await connect()];
    await eventually(async () => {
      for (let count = 0; count < 100; count++) if ((await flooder.exchange()).status === 429) return true;
      return false;
    });
    expect(await other.type('@echo fine')).toEqual(['fine']);
  });
});

describe('frames', () => {
  it('are not sent again when the acknowledgement rolls back', async () => {
    const client = await connect();
    await client.type('@echo once');
    client.ack = 0;
    expect(await client.type('@echo next')).toEqual(['next']);
  });

  it('reach a poll that is parked on another gateway, and a poll ends when it is released', async () => {
    const peer = await world.bridge.startPeer({ role: 'gateway' });
    const client = await connect();
    client.url = peer.url;
    const poll = async (wake: () => Promise<unknown>) => {
      const before = await version(client.avatar);
      const answer = client.exchange(25);
      await eventually(async () => (await version(client.avatar)) !== before);
      await wake();
      return printed((await answer).frames);
    };
    expect(await poll(() => queue(client.avatar, { kind: 'print', text: 'news' }))).toEqual(['news']);
    expect(await poll(() => world.bridge.admin.post(`/v1/units/${client.avatar}/release-poll`).expect(200))).toEqual(
      [],
    );
    expect(await poll(() => peer.stop())).toEqual([]);
  });

  it('that are printed wait for the wearer; speech and restrictions do not', async () => {
    const client = await connect();
    const say = { kind: 'say', volume: 'say', channel: 0, name: '', text: 'stale' };
    await queue(client.avatar, say, { kind: 'rlv', commands: 'stale=n' }, { kind: 'print', text: 'kept' });
    later(STALE_MS + 1000);
    const frames = await client.start();
    expect(frames[0]).toEqual({ kind: 'print', text: 'kept' });
    expect(JSON.stringify(frames)).not.toContain('stale');
  });

  it('hold back a script that prints more than would fit, so that nothing is lost', async () => {
    const client = await RelayClient.connect(world.bridge.url, { simulator: true });
    const count = 150;
    const filler = 'x'.repeat((2 * MAX_OUTBOX_CHARACTERS) / count);
    await world.bridge.putFile(client.avatar, 'long.as', `${'echo $f\n'.repeat(count)}echo end`);
    await world.bridge.runtime.units.step(client.avatar, ({ lsd }) => lsd.set('env.f', filler));
    let text = printed((await client.send(chat('@long.as'))).frames).join('');
    await delay(100);
    while (!text.endsWith('end') && !text.includes('lost')) text += printed(await client.drain()).join('');
    expect(text).toHaveLength(filler.length * count + 'end'.length);
  });

  it('overflow with a notice, and each reply keeps to its limit', async () => {
    const client = await RelayClient.connect(world.bridge.url, { simulator: true });
    const texts = Array.from({ length: MAX_OUTBOX_FRAMES + 7 }, (_, index) => `${index} ${'é'.repeat(90)}`);
    await queue(client.avatar, ...texts.map((text) => ({ kind: 'print', text })), { kind: 'rlv', commands: 'fly=y' });
    const first = await client.exchange();
    expect(first.more).toBe(true);
    expect(Buffer.byteLength(first.body)).toBeLessThanOrEqual(MAX_REPLY_BYTES);
    const frames = [...first.frames, ...(await client.drain())];
    expect(printed(frames)).toEqual([...texts.slice(0, -7), expect.stringContaining('7 messages were lost')]);
    expect(frames).toContainEqual({ kind: 'rlv', commands: 'fly=y' });
  });
});

it('gives a session back to the earlier of two copies once the later has fallen silent', async () => {
  const earlier = await connect();
  const newer = Object.assign(new RelayClient(earlier.url, earlier.avatar, earlier.secret), { ack: earlier.ack });
  await newer.start();
  expect([(await earlier.exchange()).outcome, (await earlier.exchange()).outcome]).toEqual(['stale', 'superseded']);
  later(151_000);
  expect((await earlier.exchange()).outcome).toBe('ok');
});

describe('an invite', () => {
  const pair = async (invite: string, avatar: string, nonce?: string) =>
    (await requestPairing(world.bridge.url, invite, avatar, nonce)).body.split('|');
  const invite = (options = {}) => createInvite(world.bridge.url, options);

  it('works once, but for a resend before the secret is first used', async () => {
    const [code, avatar, nonce] = [await invite(), randomUUID(), randomUUID()];
    const first = await pair(code, avatar, nonce);
    expect(first[0]).toBe('paired');
    expect(await pair(code, avatar, nonce)).toEqual(first);
    expect((await pair(code, randomUUID()))[1]).toBe('bad_invite');
    await new RelayClient(world.bridge.url, avatar, first[1] ?? '').start();
    expect((await pair(code, avatar, nonce))[1]).toBe('bad_invite');
  });

  it('must be bound to re-pair a unit, which ends the old secret; a refusal does not use it up', async () => {
    const old = await connect();
    const [open, bound] = [await invite(), await invite({ avatar: old.avatar })];
    expect((await pair(open, old.avatar))[1]).toBe('unbound_invite');
    expect((await pair(bound, randomUUID()))[1]).toBe('others_invite');
    expect((await pair(open, randomUUID()))[0]).toBe('paired');
    expect((await pair(bound, old.avatar))[0]).toBe('paired');
    expect((await old.exchange()).outcome).toBe('bad_signature');
  });

  it('expires, can be withdrawn, and is made by the operator alone', async () => {
    const { admin, anonymous, url } = world.bridge;
    const brief = await invite({ expiresInSeconds: 1 });
    const { body } = await admin.post('/v1/invites').expect(200);
    const listed = (await admin.get('/v1/invites').expect(200)).text;
    expect([listed.includes(body.id), listed.includes(body.invite)]).toEqual([true, false]);
    await admin.delete(`/v1/invites/${body.id}`).expect(200);
    expect((await pair(body.invite, randomUUID()))[1]).toBe('bad_invite');
    await anonymous.post('/v1/invites').expect(401);
    await admin.post('/v1/invites').send({ avatar: 'nobody' }).expect(400);
    expect((await postText(`${url}/relay/v1/pair`, 'pair|1')).status).toBe(400);
    await new Promise((resolve) => setTimeout(resolve, 1100));
    expect((await pair(brief, randomUUID()))[1]).toBe('bad_invite');
  });
});
