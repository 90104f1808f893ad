import type { RelayEvent } from '../../../schemas/relay/events.ts';
import type { Call } from '../shell/call.ts';
import type { Program } from '../shell/program.ts';
import type { Daemon } from './daemon.ts';
import type { Unit } from './unit.ts';

type EventHandler = (unit: Unit, event: RelayEvent) => void;

/** The hooks that most steps call, in the daemons' order. Gathering them once spares asking every daemon for each. */
export interface Hooks {
  readonly on: ReadonlyMap<string, readonly EventHandler[]>;
  readonly onSettle: readonly ((unit: Unit) => void)[];
  readonly intercept: readonly ((call: Call) => boolean)[];
  readonly programs: ReadonlyMap<string, Program>;
}

const gathered = new WeakMap<readonly Daemon[], Hooks>();

function gather(daemons: readonly Daemon[]): Hooks {
  const on = new Map<string, EventHandler[]>();
  for (const [kind, handler] of daemons.flatMap((daemon) => Object.entries(daemon.on ?? {}))) {
    // A handler is given only the events of its kind, which TypeScript cannot follow.
    on.set(kind, [...(on.get(kind) ?? []), handler as EventHandler]);
  }
  const hooks: Hooks = {
    on,
    onSettle: daemons.flatMap(({ onSettle }) => onSettle ?? []),
    intercept: daemons.flatMap(({ intercept }) => intercept ?? []),
    programs: new Map(daemons.flatMap(({ programs = [] }) => programs.map((program) => [program.name, program]))),
  };
  gathered.set(daemons, hooks);
  return hooks;
}

export function hooksOf(daemons: readonly Daemon[]): Hooks {
  return gathered.get(daemons) ?? gather(daemons);
}
