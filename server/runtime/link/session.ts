import type { Hello, NumberedEvent } from '../../../schemas/relay/envelope.ts';
import { relayRecord } from '../../ares/kernel/relay.ts';
import type { Unit } from '../../ares/kernel/unit.ts';
import { forgetInventory } from '../../ares/mirror/inventory.ts';
import { meetPrim } from '../../ares/mirror/reconcile.ts';
import { dropFrames, STALE_MS } from './outbox.ts';
import { pairingRecord, progressRecord, relayOnline, sessionRecord } from './state.ts';

const REMEMBERED_BOOTS = 64;
const STORE_ID_CHARACTERS = 8;

const markOf = (boot: string): string => `boot:${boot}`;

function rememberBoot(unit: Unit, boot: string): void {
  const session = unit.records.edit(sessionRecord);
  unit.fields.set(markOf(boot), '0');
  if (session.recentBoots.push(boot) <= REMEMBERED_BOOTS) return;
  const [oldest] = session.recentBoots.splice(session.recentBoots[0] === session.boot ? 1 : 0, 1);
  unit.fields.set(markOf(oldest as string), undefined);
}

/** Of two copies worn at once, the one that started later keeps the session for as long as it is heard from. */
export function isSuperseded(unit: Unit, boot: string): boolean {
  const session = unit.records.read(sessionRecord);
  const rank = session.recentBoots.indexOf(boot);
  return rank >= 0 && rank < session.recentBoots.indexOf(session.boot) && relayOnline(unit);
}

export function openSession(unit: Unit, boot: string, { version, url, abilities }: Hello): void {
  const session = unit.records.edit(sessionRecord);
  Object.assign(session, { epoch: session.epoch + 1, boot, pushUrl: url, pushFailures: 0 });
  unit.records.write(relayRecord, { version, abilities, simulated: unit.records.read(pairingRecord).simulator });
  unit.records.edit(pairingRecord).attempt = '';
  if (unit.fields.get(markOf(boot)) !== undefined) return;
  rememberBoot(unit, boot);
  // A new boot is about to report `start`, and be told everything anew.
  dropFrames(unit, 'state', STALE_MS);
}

/**
 * Marks an event as handled; false if it was already. A prim numbers its events in its linkset data, so a number
 * that comes round again under another boot shows that the data was rolled back.
 */
export function admitEvent(unit: Unit, { boot, number }: NumberedEvent): boolean {
  const name = markOf(boot);
  const mark = unit.fields.get(name);
  if (mark === undefined) rememberBoot(unit, boot);
  else if (number <= Number(mark)) return false;
  unit.fields.set(name, String(number));

  const progress = unit.records.edit(progressRecord);
  const store = boot.slice(0, STORE_ID_CHARACTERS);
  if (store !== progress.store) {
    meetPrim(unit, progress.store === '' ? 'first' : 'replaced');
    forgetInventory(unit);
  } else if (number <= progress.event) meetPrim(unit, 'rolledBack');
  progress.store = store;
  progress.event = number;
  return true;
}
