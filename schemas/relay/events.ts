import { z } from 'zod';
import { keySchema } from '../common.ts';
import { hudSurfaceSchema } from '../hud.ts';
import { message } from './message.ts';

/** Two events end in these, and their order is part of the wire format. */
const spoken = {
  speaker: keySchema,
  name: z.string(),
  owner: keySchema,
  root: keySchema,
  attached: z.boolean(),
  metres: z.number(),
  text: z.string(),
};

/** What a relay reports. Each is handled exactly once, in order. */
export const relayEventSchema = z.discriminatedUnion('kind', [
  message('start', 'The relay started afresh. The server answers with `clear`, then all that the relay should hold.', {
    reason: z.enum(['attach', 'reset']),
    mode: z.enum(['standalone', 'ares']),
    displayName: z.string(),
  }),
  message('resume', 'The server is reachable again after an outage in which the relay lifted its chat limits.', {}),
  message('teleport', 'The wearer teleported or crossed into another region.', { region: z.string() }),
  message('chat', "The wearer's own line, from the chat redirect or the private channel.", { text: z.string() }),
  message('safeword', 'The wearer said `@safeword`, and the relay has lifted every restriction.', {}),
  message(
    'heard',
    'Chat that matched the `listen` frame of that name. For an avatar, `owner` and `root` are the speaker itself.',
    { listen: z.string(), channel: z.number().int(), ...spoken },
  ),
  message('touch', 'An avatar touched the prim of that name.', {
    toucher: keySchema,
    name: z.string(),
    prim: z.string(),
  }),
  message('hud-surface', 'What the relay can draw on. The server answers with the whole HUD.', {
    surface: hudSurfaceSchema,
  }),
  message('hud-touch', 'The wearer touched a part of the HUD, which had been drawn with this command.', {
    command: z.string(),
  }),

  message(
    'ares-invoked',
    'ARES ran the program `bridge`, and waits for `ares-done`. An object is named by its owner.',
    {
      call: z.string().max(64),
      outs: z.string(),
      user: z.string(),
      name: z.string(),
      line: z.string(),
    },
  ),
  message('ares-output', 'A piece of what an `ares-run` has printed; U+007F ends each message. Empty if it is slow.', {
    job: z.string(),
    text: z.string(),
  }),
  message('ares-ended', 'The end of an `ares-run`. `cut` means that some of its output was dropped.', {
    job: z.string(),
    outcome: z.enum(['done', 'unknown', 'silent', 'no-kernel', 'lost']),
    cut: z.boolean(),
  }),
  message('ares-power', 'ARES has changed `status.on`.', {}),

  message('lsd-audit', 'The checksum of all mirrored entries, after a scan.', { checksum: z.number().int() }),
  message('lsd-listing', 'One page of the answer to `lsd-list`. The digest `!` marks a value too large to read.', {
    first: z.boolean(),
    last: z.boolean(),
    keys: z.array(z.string()),
    digests: z.array(z.string()),
  }),
  message('lsd-value', 'A piece of an entry; the last carries the digest of the whole. An empty value is no entry.', {
    key: z.string(),
    cause: z.enum(['changed', 'asked']),
    first: z.boolean(),
    digest: z.string(),
    text: z.string(),
  }),
  message('lsd-wrote', 'The answer to `lsd-write`. `changed` means that the entry was not the expected one.', {
    key: z.string(),
    outcome: z.enum(['done', 'changed', 'full', 'protected']),
  }),
  message(
    'inventory',
    "One page of the prim's contents. A type is an INVENTORY_ constant; an edit changes a version.",
    {
      first: z.boolean(),
      last: z.boolean(),
      names: z.array(z.string()),
      types: z.array(z.number().int()),
      versions: z.array(z.string()),
    },
  ),
  message('notecard', 'A piece of the answer to `notecard-read`, from line `line` on.', {
    name: z.string(),
    line: z.number().int(),
    status: z.enum(['more', 'end', 'unreadable']),
    text: z.string(),
  }),

  message('caps-message', 'An `info`, `connect`, `touch` or `service` message on channel 411.', spoken),
  message('caps-offer', 'What became of a folder offered to the wearer. `unavailable`: the item cannot be copied.', {
    outcome: z.enum(['accepted_in_rlv', 'accepted_in_inv', 'declined', 'unavailable']),
    folder: z.string(),
  }),
  message('caps-worn', 'The viewer has attached or detached something.', {}),
  message('caps-gone', 'A client or service that the `caps` frame named is gone, or over 30 m away.', {
    key: keySchema,
  }),
  message('furniture-command', 'A request to this wearer on the RLV relay channel.', {
    source: keySchema,
    name: z.string(),
    owner: keySchema,
    request: z.string(),
    commands: z.string(),
  }),
  message('furniture-gone', 'An object that the `furniture` frame named has left the region.', { source: keySchema }),
]);

export type RelayEvent = z.infer<typeof relayEventSchema>;
export type EventOf<Kind extends RelayEvent['kind']> = Extract<RelayEvent, { kind: Kind }>;
