import { hooksOf } from '../kernel/hooks.ts';
import type { Unit } from '../kernel/unit.ts';
import type { Call } from './call.ts';

/** A command of the unit. Dispatch, `help`, completion and docs/commands.md all come from these declarations. */
export interface Program {
  readonly name: string;
  /** One line. */
  readonly summary: string;
  /** Each form of the command, and what it does. */
  readonly usage: readonly (readonly [form: string, effect: string])[];
  /** Further paragraphs. */
  readonly help?: string;
  /** How it differs from ARES's own, a sentence each. */
  readonly differences?: readonly string[];
  /** The security rule that every use must pass. `call.allowed` checks one for a single form. */
  readonly rule?: string;
  /** Part of the exec shell, so not found by the shell `none`, `from` or `xset`. */
  readonly builtin?: boolean;
  /** A BridgeError that it throws is shown to the sender as a failure. */
  readonly run: (call: Call) => void;
  /** Goes on after `call.sleep`, or a line run with `resumeWith`, with the state that was given there. */
  readonly resume?: (call: Call, state: string) => void;
  /** Candidates for the word after `args`, besides the plain words in `usage`. Only senders who pass `rule` get them. */
  readonly complete?: (unit: Unit, args: readonly string[]) => readonly string[];
}

/** The programs of all the unit's daemons, by name. Programs reach each other through this and never by import. */
export function programsOf({ daemons }: Pick<Unit, 'daemons'>): ReadonlyMap<string, Program> {
  return hooksOf(daemons).programs;
}
