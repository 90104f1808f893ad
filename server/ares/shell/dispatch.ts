import { trim } from '../../../lsl/values/index.ts';
import { BridgeError } from '../../../schemas/errors.ts';
import type { Unit } from '../kernel/unit.ts';
import { Call } from './call.ts';
import type { Caller, Outcome, Status } from './caller.ts';
import { programsOf } from './program.ts';
import { activityOf } from './state.ts';
import { excerpt, splitWord } from './words.ts';

/** How deeply commands may run each other, through aliases, `exec`, `then` and the like. */
export const MAX_COMMAND_DEPTH = 32;
/** How many commands one line may lead to, outside a script. */
export const MAX_COMMANDS_PER_LINE = 1000;

/** Most units have the factory's aliases, and so can share one table. */
let lastRead: { readonly raw: string | undefined; readonly aliases: ReadonlyMap<string, string> } | undefined;

function readAliases({ lsd }: Unit): ReadonlyMap<string, string> {
  const raw = lsd.getRaw('input.alias');
  if (!lastRead || lastRead.raw !== raw) lastRead = { raw, aliases: new Map(lsd.entries('input.alias')) };
  return lastRead.aliases;
}

export function aliasesOf(unit: Unit): ReadonlyMap<string, string> {
  return unit.lsd.derive('input', readAliases, unit);
}

/** Runs a handler. A BridgeError is the sender's to read; any other error is a fault, and drops the step. */
export function perform(call: Call, handler: (call: Call) => void): Status {
  const activity = activityOf(call.unit);
  if (activity.depth === 0) activity.commands = 0;
  if (activity.depth >= MAX_COMMAND_DEPTH || ++activity.commands > MAX_COMMANDS_PER_LINE) {
    call.fail(`"${excerpt(call.name)}" was not run: too many commands are calling each other. Is an alias in a loop?`);
    return call.status;
  }
  activity.depth++;
  try {
    handler(call);
  } catch (error) {
    if (!(error instanceof BridgeError)) throw error;
    call.fail(error.message, error.code === 'forbidden' ? 'refused' : 'failed');
  } finally {
    activity.depth--;
  }
  return call.status;
}

/** The command that opens a file, from `fs.open.<extension>`. */
export function associationOf(unit: Unit, file: string): string | undefined {
  const extension = /\.([^.]+)$/.exec(file)?.[1] ?? '';
  return unit.lsd.get(['fs', 'open', extension]) ?? (extension === 'as' ? 'exec do' : undefined);
}

/** Runs a line whose first word is a file, through that file's association. */
export function openFile(call: Call, file: string, line: string): void {
  const command = associationOf(call.unit, file);
  if (command === undefined) call.fail(`Nothing is set to open ${file}. Try "type ${file}" or "do ${file}".`);
  else call.program(`${command} ${line}`);
}

/** Offers a command to the daemons. True if one has claimed it. */
export function isIntercepted(call: Call): boolean {
  return call.unit.hooks.intercept.some((intercept) => intercept(call));
}

function runIfProgram(call: Call): boolean {
  if (isIntercepted(call)) return true;
  const program = programsOf(call.unit).get(call.name);
  if (!program || program.builtin) return false;
  if (program.rule === undefined || call.allowed(program.rule)) program.run(call);
  return true;
}

function runProgramOrFail(call: Call): void {
  if (runIfProgram(call)) return;
  const hint = programsOf(call.unit).has(call.name) ? ' It is a built-in: put "exec" in front.' : '';
  call.fail(`There is no program "${excerpt(call.name)}".${hint}`);
}

function runProgramOrFile(call: Call): void {
  if (runIfProgram(call)) return;
  if (call.unit.files.read(call.name) !== undefined) openFile(call, call.name, call.line);
  else call.fail(`There is no command or file "${excerpt(call.name)}". Try "help".`);
}

/** ARES's own programs are named `_db`, `_id` and so on, and answer to that too. */
function programCall(unit: Unit, caller: Caller, word: string, text: string): Call {
  const program = word[0] === '_' ? programsOf(unit).get(word.slice(1)) : undefined;
  return new Call(unit, caller, program && !program.builtin ? program.name : word, text);
}

/** Runs a program directly: no variables, aliases, built-ins or files. */
export function runProgram(unit: Unit, caller: Caller, line: string): Status {
  const [word, text] = splitWord(trim(line, true, false));
  return word === '' ? 'ok' : perform(programCall(unit, caller, word, text), runProgramOrFail);
}

/** Runs a substituted line: an alias is expanded once, then the word is a built-in, a program or a file. */
export function dispatch(unit: Unit, caller: Caller, line: string): Status {
  const typed = trim(line, true, false);
  const [word, text] = splitWord(typed);
  const alias = aliasesOf(unit).get(word);
  if (alias === undefined) return runWord(unit, caller, word, text);
  return dispatchUnaliased(unit, caller, alias + typed.slice(word.length));
}

export function dispatchUnaliased(unit: Unit, caller: Caller, line: string): Status {
  return runWord(unit, caller, ...splitWord(trim(line, true, false)));
}

function runWord(unit: Unit, caller: Caller, word: string, text: string): Status {
  if (word === '') return 'ok';
  const program = programsOf(unit).get(word);
  if (program?.builtin) return perform(new Call(unit, caller, word, text), program.run);
  return perform(programCall(unit, caller, word, text), runProgramOrFile);
}

/** Calls a program's `resume`. The call starts with the outcome of what it waited for. */
export function resumeProgram(unit: Unit, caller: Caller, name: string, state: string, outcome: Outcome): Status {
  const resumed = new Call(unit, caller, name, '');
  resumed.status = outcome;
  return perform(resumed, (call) => programsOf(unit).get(name)?.resume?.(call, state));
}
