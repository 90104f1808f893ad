import { z } from 'zod';
import { defineRecord, type Records } from './records.ts';

const timersRecord = defineRecord({ name: 'timers', schema: z.record(z.string(), z.number()), initial: () => ({}) });

/** A timer is named `<owner>` or `<owner>:<detail>`. */
export function splitTimerName(name: string): [owner: string, detail: string] {
  const colon = name.indexOf(':');
  return colon < 0 ? [name, ''] : [name.slice(0, colon), name.slice(colon + 1)];
}

/** Durable wake-ups, in Unix milliseconds. */
export class Timers {
  readonly #records: Records;

  constructor(records: Records) {
    this.#records = records;
  }

  get(name: string): number | undefined {
    return this.#records.read(timersRecord)[name];
  }

  set(name: string, at: number): void {
    if (this.get(name) !== at) this.#records.edit(timersRecord)[name] = at;
  }

  clear(name: string): void {
    if (this.get(name) !== undefined) delete this.#records.edit(timersRecord)[name];
  }

  /** The names of the timers that have run out, oldest first. */
  due(now: number): string[] {
    return Object.entries(this.#records.read(timersRecord))
      .filter(([, at]) => at <= now)
      .sort(([, a], [, b]) => a - b)
      .map(([name]) => name);
  }

  get earliest(): number | undefined {
    const times = Object.values(this.#records.read(timersRecord));
    return times.length === 0 ? undefined : Math.min(...times);
  }
}
