import { afterAll, beforeAll, expect, it } from 'vitest';
import relayState from '../fixtures/format-1-relay.json' with { type: 'json' };
import { Bridge } from '../support/bridge.ts';
import { runCli } from '../support/processes.ts';
import { RelayClient } from '../support/relay-client.ts';
import { eventually, removeFolder, temporaryFolder } from '../support/system.ts';
import { TelnetPlayer } from '../support/telnet.ts';

// The fixture is an export made by the first release, of made-up units. Every later release must open it as it is.
const ADA = 'd69ca06e-aa22-49e4-86e1-42677e26f3f5';

const dataDir = temporaryFolder();
let bridge: Bridge;
beforeAll(async () => {
  const imported = await runCli(['import', 'test/fixtures/format-1.ndjson.gz', '--data-dir', dataDir]);
  expect(imported).toMatchObject({ code: 0, stdout: 'Imported 2 units and the world.\n' });
  bridge = await Bridge.start({ dataDir });
});
afterAll(async () => {
  await bridge.stop();
  removeFolder(dataDir);
});

it("keeps a unit's exact data, files, history and snapshots", async () => {
  expect(await bridge.lsd(ADA)).toMatchObject({ loose: '{"a":007}', t: '{"price":2}' });
  expect(await bridge.run(ADA, 'greet you')).toEqual(['héllo you 🤖']);
  expect((await bridge.run(ADA, 'caps')).join('\n')).toContain('fw-eyes 2.10');
  expect((await bridge.run(ADA, 'db history t')).join('\n')).toContain('1.50 -> 2');
  await bridge.run(ADA, 'db restore cheap');
  expect(await bridge.run(ADA, 'db json t.price')).toEqual(['1.50']);
});

it('finishes a sleeping script, and serves a relay that was paired then', async () => {
  const { avatar, secret } = relayState;
  await eventually(async () => (await bridge.run(avatar, 'echo $phase'))[0] === 'awake');
  const relay = Object.assign(new RelayClient(bridge.url, avatar, secret), relayState);
  expect(await relay.type('@echo $phase')).toContain('awake');
});

it('keeps the world, with its passwords, softcode, characters and mail', async () => {
  const god = await TelnetPlayer.god(bridge);
  expect(await god.type('@echo [credits(*Ann)] coins')).toContain('140 coins');
  // Her coins are read before she logs in, which pays her the day's allowance.
  const ann = await TelnetPlayer.logIn(bridge, 'connect Ann pw-Ann');
  expect(await ann.type('rub', '@echo [get(Lamp,desc)], level [soul(me,level)]')).toContain('A brass lamp 🪔, level 1');
  await eventually(() => ann.text.includes('It glows.'));
  expect((await ann.type('+mail 1')).join('\n')).toContain('Welcome to the old world.');
});
