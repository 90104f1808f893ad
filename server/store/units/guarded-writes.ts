import { Packr, RESET_BUFFER_MODE } from 'msgpackr';
import { z } from 'zod';
import type { RedisClient } from '../connections.ts';
import { LuaScript } from '../script.ts';

/** A full batch goes at once, so that Redis works on it while this process runs the turn's other steps. */
const MAX_BATCH_WRITES = 48;

/** Lua can pass on only so many values at once. It is even, so that no name is parted from its value. */
const MAX_COMMAND_ARGUMENTS = 1000;

/**
 * ARGV[1] is the writes as MessagePack, which costs less than an argument for each word. A write is one flat list: its
 * number of keys, the guard's field, its expected value, and then each command's name, key, number of arguments and
 * arguments. The first of its KEYS is the guarded hash, and a command gives its key as an offset from that.
 *
 * A full Redis refuses a script's first write but none after it. So a write that starts with HSET is made whole or
 * not at all.
 */
const batchScript = new LuaScript(
  `local made, first = {}, 1
   for index, words in ipairs(cmsgpack.unpack(ARGV[1])) do
     local current = (redis.call('HGET', KEYS[first], words[2]) or '') == words[3]
     local at = 4
     while current and words[at] do
       local last = at + 2 + words[at + 2]
       redis.call(words[at], KEYS[first + words[at + 1]], unpack(words, at + 3, last))
       at = last + 1
     end
     made[index], first = current and '1' or '0', first + words[1]
   end
   return table.concat(made)`,
  z.string(),
);

// Redis reads plain MessagePack, without this library's extension for records.
const packer = new Packr({ useRecords: false });

/** A copy out of one reused buffer. Large buffers that are used up slowly bring on full garbage collections. */
const pack = (value: unknown): Buffer => Buffer.from(packer.pack(value, RESET_BUFFER_MODE));

/** Commands that run together, and only if a hash's field still has the expected value. All keys share a hash tag. */
export class GuardedWrite {
  readonly keys: string[];
  readonly words: [keys: number, field: string, expected: string, ...commands: (string | number)[]];

  /** A missing field counts as empty. */
  constructor(hash: string, field: string, expected: string) {
    this.keys = [hash];
    this.words = [1, field, expected];
  }

  /** A long list of arguments becomes several commands, and an empty one none. */
  add(name: string, key: string, args: readonly string[]): void {
    const { keys, words } = this;
    for (let from = 0; from < args.length; from += MAX_COMMAND_ARGUMENTS) {
      const part = args.length > MAX_COMMAND_ARGUMENTS ? args.slice(from, from + MAX_COMMAND_ARGUMENTS) : args;
      if (!keys.includes(key)) words[0] = keys.push(key);
      words.push(name, keys.indexOf(key), part.length, ...part);
    }
  }
}

interface Waiting {
  readonly write: GuardedWrite;
  readonly resolve: (made: boolean) => void;
  readonly reject: (error: unknown) => void;
}

/** Group commit: the writes of one turn of the event loop share script calls, and so an fsync. */
export class GuardedWriter {
  readonly #client: RedisClient;
  readonly #waiting: (Waiting[] | undefined)[] = [];

  constructor(client: RedisClient) {
    this.#client = client;
  }

  /** False if the guard failed. In a cluster, only writes to the same `shard` can share a call. */
  write(shard: number, write: GuardedWrite): Promise<boolean> {
    const group = this.#client.isCluster ? shard : 0;
    return new Promise((resolve, reject) => {
      const batch = this.#waiting[group] ?? [];
      this.#waiting[group] = batch;
      batch.push({ write, resolve, reject });
      if (batch.length === MAX_BATCH_WRITES) this.#flush(group);
      else if (batch.length === 1) process.nextTick(() => this.#flush(group));
    });
  }

  #flush(group: number): void {
    const batch = this.#waiting[group];
    this.#waiting[group] = undefined;
    if (batch) void this.#send(batch);
  }

  async #send(batch: Waiting[]): Promise<void> {
    try {
      const keys = ([] as string[]).concat(...batch.map(({ write }) => write.keys));
      const made = await batchScript.run(this.#client, keys, [pack(batch.map(({ write }) => write.words))]);
      for (const [index, { resolve }] of batch.entries()) resolve(made[index] === '1');
    } catch (error) {
      for (const { reject } of batch) reject(error);
    }
  }
}
