import { z } from 'zod';
import { defineRecord } from '../kernel/records.ts';
import type { Unit } from '../kernel/unit.ts';
import { isStandalone } from '../rlv/viewer.ts';
import { broadcast, stateMessages } from './bus.ts';

/** The sections that the messages come from. */
export const ANNOUNCED_SECTIONS = ['id', 'persona', 'power', 'status'];

const announcedRecord = defineRecord({ name: 'announced', schema: z.array(z.string()), initial: () => [] });

/** Tells the light bus what has changed. The first look is silent: a device asks for what it needs when it starts. */
export function announceChanges(unit: Unit): void {
  if (!isStandalone(unit)) return;
  const known = unit.records.read(announcedRecord);
  const messages = stateMessages(unit);
  const news = messages.filter((message) => !known.includes(message));
  if (news.length === 0) return;
  unit.records.write(announcedRecord, messages);
  if (known.length > 0) for (const message of news) broadcast(unit, message);
}
