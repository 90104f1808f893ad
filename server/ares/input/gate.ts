import { refuseWhileCopying } from '../embedded/state.ts';
import type { Unit } from '../kernel/unit.ts';
import { isOn, onEmergencyPower } from '../power/state.ts';
import { isBanned } from '../security/access.ts';
import type { Call } from '../shell/call.ts';
import type { Status } from '../shell/caller.ts';
import { type Command, startCall } from '../shell/lifecycle.ts';
import { programsOf } from '../shell/program.ts';
import { splitWord, wordsOf } from '../shell/words.ts';

/** Typed after `@`, these are for the unit alone. They go straight to a program, so no alias or shell can hide them. */
const UNIT_ONLY = new Map([
  ['on', 'power on'],
  ['boot', 'power on'],
  ['eps', 'power eps'],
  ['runaway', 'security runaway'],
  ['safeword', 'restraint safeword'],
]);

/** The same ways out, spelled in full. */
const ESCAPES = new Set([...UNIT_ONLY.values(), 'security reset', 'restraint reset']);

/** Their first words. Every command is tested, and few need to be split. */
const MAY_ESCAPE = new RegExp(
  `^ *(?:${[...UNIT_ONLY.keys(), ...ESCAPES].map((line) => splitWord(line)[0]).join('|')})`,
);

/** The program line, if this is a command that the unit can use even while it is off or banned. */
function escapeIn(command: string): string | undefined {
  if (!MAY_ESCAPE.test(command)) return undefined;
  const line = wordsOf(command).join(' ');
  return UNIT_ONLY.get(line) ?? (ESCAPES.has(line) ? line : undefined);
}

/** The program named by `input.shell`. One that does not exist would lock everyone out, so `exec` stands in. */
export function shellOf(unit: Unit): string {
  return unit.lsd.derive('input', readShell, unit);
}

function readShell(unit: Unit): string {
  const shell = unit.lsd.get('input.shell')?.trim().replace(/^_/, '') ?? '';
  const program = programsOf(unit).get(splitWord(shell)[0]);
  return program && !program.builtin ? shell : 'exec';
}

export function refuseBannedUnit(call: Call): boolean {
  const banned = call.fromUnit && isBanned(call.unit, call.unit.avatar);
  if (banned) call.refuse('You are banned from your own commands. @runaway and @safeword still work.');
  return banned;
}

/** Runs what follows an `@`. */
export function runTyped(call: Call, command: string): void {
  const escapeLine = escapeIn(command);
  if (escapeLine && call.fromUnit) call.program(escapeLine);
  else if (UNIT_ONLY.has(command.trim())) call.refuse(`Only the unit may use @${command.trim()}.`);
  else if (!refuseBannedUnit(call)) call.program(`${shellOf(call.unit)} ${command}`);
}

/** Checks that do not depend on who asks, and the unit's ways out. True if the line is still to be run. */
function admit(call: Call, { line, shell, rule }: Command): boolean {
  const typed = shell === 'input say';
  const command = typed ? /^\s*@(.*)$/s.exec(line)?.[1] : line;
  const escapeLine = call.fromUnit && command !== undefined && escapeIn(command);
  if (escapeLine) {
    call.program(escapeLine);
    return false;
  }
  if (refuseWhileCopying(call)) return false;
  const freesChat = typed && line.trim() === '!release';
  if (!isOn(call.unit) && !(call.fromUnit && (freesChat || onEmergencyPower(call.unit)))) {
    const hint = call.fromUnit ? ' @on starts it, and @eps gives emergency power.' : '';
    call.refuse(`The unit is switched off.${hint}`);
    return false;
  }
  return rule === undefined ? typed || !refuseBannedUnit(call) : call.allowed(rule);
}

/**
 * The way in for every line from outside: chat, the buses, the API and consoles. Leave `rule` out only for the
 * wearer's own line.
 */
export function submitLine(unit: Unit, command: Command): Status {
  const line = command.shell === 'none' ? command.line : `${command.shell} ${command.line}`;
  return startCall(unit, { ...command, line }, (call) => {
    if (admit(call, command)) call.program(line);
  });
}
