import type { Unit } from '../../kernel/unit.ts';
import { aliasesOf, isIntercepted } from '../dispatch.ts';
import type { Program } from '../program.ts';
import { excerpt } from '../words.ts';

export const alias: Program = {
  name: 'alias',
  builtin: true,
  summary: 'Gives a command another name.',
  usage: [
    ['alias [NAME]', 'Lists the aliases, or shows one.'],
    ['alias NAME TEXT', 'Makes NAME stand for TEXT. Arguments go on the end.'],
    ['alias delete NAME', 'Removes an alias.'],
  ],
  help: 'An alias is expanded once, and its text is not substituted: write `alias NAME exec echo \\$v` to read `$v` later.',
  complete: (unit, args) => (args.length === 0 || args.join() === 'delete' ? [...aliasesOf(unit).keys()] : []),
  run(call): void {
    const aliases = aliasesOf(call.unit);
    const [name, second] = call.args;
    if (name === undefined) {
      call.print([...aliases].map(([word, text]) => `${word}: ${text}`).join('\n') || 'There are no aliases.');
    } else if (second === undefined) {
      if (aliases.has(name)) call.print(`${name}: ${aliases.get(name)}`);
      else call.fail(`There is no alias "${excerpt(name)}".`);
    } else if (name !== 'delete') call.unit.lsd.setString(['input', 'alias', name], call.rest(1).trimEnd());
    else if (aliases.has(second)) call.unit.lsd.delete(['input', 'alias', second]);
    else call.fail(`There is no alias "${excerpt(second)}".`);
  },
};

const serviceNames = (unit: Unit): string[] =>
  [...new Set(unit.daemons.flatMap(({ services = {} }) => Object.keys(services)))].sort();

export const service: Program = {
  name: 'service',
  builtin: true,
  summary: 'Passes a request to a daemon.',
  usage: [
    ['service', 'Lists the requests that daemons take.'],
    ['service DAEMON REQUEST...', 'Passes one on, such as `service interface reconfigure`.'],
  ],
  complete: (unit, args) =>
    serviceNames(unit)
      .filter((name) => args.length === 0 || name.startsWith(`${args[0]} `))
      .flatMap((name) => name.split(' ')[args.length] ?? []),
  run(call): void {
    const { unit } = call;
    if (isIntercepted(call)) return;
    const key = call.args.slice(0, 2).join(' ').replace(/^_/, '');
    const known = serviceNames(unit);
    if (key === '') call.print(known.join('\n'));
    else if (!known.includes(key)) call.fail(`No daemon takes "${excerpt(key)}". "service" lists what they do take.`);
    else for (const { services } of unit.daemons) services?.[key]?.(call);
  },
};

function shorthand(name: string, line: string, summary: string): Program {
  return { name, builtin: true, summary, usage: [[name, `Runs \`${line}\`.`]], run: (call) => call.program(line) };
}

export const runaway = shorthand('runaway', 'security runaway', 'Makes the unit its own sole owner.');
export const safeword = shorthand('safeword', 'restraint safeword', 'Lifts restrictions.');
