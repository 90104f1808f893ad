import { z } from 'zod';
import type { Frame } from '../../../schemas/relay/frames.ts';
import { flagSetting } from '../defaults/settings.ts';
import { defineRecord } from '../kernel/records.ts';
import type { Unit } from '../kernel/unit.ts';
import { isStandalone, takesRlv } from '../rlv/viewer.ts';
import { inputChannel, lightBusChannel, localChannel, localPrefix, PUBLIC_BUS, triggerPrefix } from './channels.ts';

export const LISTENS = {
  capture: 'capture',
  local: 'local',
  trigger: 'trigger',
  lightBus: 'light-bus',
  publicBus: 'public-bus',
} as const;

/** The sections that decide what is listened to. */
export const LISTEN_SECTIONS = ['baseband', 'id', 'input', 'trigger'];

const INPUT = 'input';

const listensRecord = defineRecord({
  name: 'listens',
  schema: z.object({
    /** `!release` has handed chat back, until the next login. */
    released: z.boolean(),
    /** The frames in force, by name, as text to compare with. */
    sent: z.record(z.string(), z.string()),
  }),
  initial: () => ({ released: false, sent: {} }),
});

type ListenFrame = Extract<Frame, { kind: 'listen' }>;

function wantedFrames(unit: Unit): Map<string, Frame> {
  const frames = new Map<string, Frame>();
  if (!isStandalone(unit)) return frames;
  const listen = (name: string, channel: number, from: ListenFrame['from'], prefix = ''): void => {
    frames.set(name, { kind: 'listen', listen: name, channel, from, prefix });
  };
  frames.set(INPUT, { kind: 'input', channel: inputChannel(unit), redirect: isCaptured(unit) });
  listen(LISTENS.capture, 1, 'wearer', 'capture');
  if (localChannel(unit) !== 0) listen(LISTENS.local, localChannel(unit), 'anyone', localPrefix(unit));
  // With no trigger to run, nothing that bystanders say has a reason to leave Second Life.
  if (unit.lsd.entries('trigger').length > 0) listen(LISTENS.trigger, 0, 'others', triggerPrefix(unit));
  listen(LISTENS.lightBus, lightBusChannel(unit), 'anyone');
  if (flagSetting(unit, 'baseband.public-bus', true)) listen(LISTENS.publicBus, PUBLIC_BUS, 'anyone');
  return frames;
}

/** Whether the wearer's ordinary chat comes to the unit. */
export function isCaptured(unit: Unit): boolean {
  return !unit.records.read(listensRecord).released && takesRlv(unit);
}

/** Tells the relay what has changed in the channels that the settings call for. */
export function syncListens(unit: Unit): void {
  const wanted = wantedFrames(unit);
  const { sent } = unit.records.read(listensRecord);
  for (const name of Object.keys(sent).filter((open) => !wanted.has(open))) {
    delete unit.records.edit(listensRecord).sent[name];
    unit.send({ kind: 'unlisten', listen: name });
  }
  for (const [name, frame] of wanted) {
    const text = Object.values(frame).join(' ');
    if (sent[name] === text) continue;
    unit.records.edit(listensRecord).sent[name] = text;
    unit.send(frame);
  }
}

export function resendInput(unit: Unit): void {
  delete unit.records.edit(listensRecord).sent[INPUT];
  syncListens(unit);
}

export function setReleased(unit: Unit, released: boolean): void {
  unit.records.edit(listensRecord).released = released;
  syncListens(unit);
}

/** For a relay that holds nothing yet. */
export function restartListens(unit: Unit): void {
  unit.records.clear(listensRecord);
  syncListens(unit);
}
