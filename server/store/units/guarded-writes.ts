import { z } from 'zod';
import type { RedisClient } from '../connections.ts';
import { LuaScript } from '../script.ts';
import { PackedWrites, type Words } from './packed-writes.ts';

/** A full batch goes at once, so that Redis works on it while this process runs the turn's other steps. */
const MAX_BATCH_WRITES = 48;

/** Lua can pass on only so many values at once. It is even, so that no name is parted from its value. */
const MAX_COMMAND_ARGUMENTS = 1000;

/**
 * ARGV[1] is the writes as MessagePack, which costs less than an argument for each word. A write is its guard (a hash,
 * a field and the expected value), and then its commands.
 *
 * A full Redis refuses a script's first write but none after it. So a write that starts with HSET is made whole or
 * not at all.
 */
const batchScript = new LuaScript(
  `local made, call, unpack = {}, redis.call, unpack
   for index, write in ipairs(cmsgpack.unpack(ARGV[1])) do
     local guard = write[1]
     made[index] = '0'
     if (call('HGET', guard[1], guard[2]) or '') == guard[3] then
       for at = 2, #write do call(unpack(write[at])) end
       made[index] = '1'
     end
   end
   return table.concat(made)`,
  z.string(),
);

export type Command = [name: string, key: string, ...args: string[]];

/** Commands that run together, and only if a hash's field still has the expected value. All keys share a hash tag. */
export class GuardedWrite {
  /** The guard comes first. */
  readonly commands: Words[];

  /** A missing field counts as empty. */
  constructor(hash: string, field: string, expected: string) {
    this.commands = [[hash, field, expected]];
  }

  get keys(): string[] {
    return this.commands.map((words, index) => words[index === 0 ? 0 : 1] as string);
  }

  /** A long list of arguments becomes several commands, and an empty one none. */
  add(words: Command): void {
    if (words.length - 2 > MAX_COMMAND_ARGUMENTS) {
      const [name, key, ...args] = words;
      while (args.length > 0) this.commands.push([name, key, ...args.splice(0, MAX_COMMAND_ARGUMENTS)]);
    } else if (words.length > 2) this.commands.push(words);
  }
}

interface Waiting {
  readonly resolve: (made: boolean) => void;
  readonly reject: (error: unknown) => void;
}

interface Batch {
  readonly packed: PackedWrites;
  waiting: Waiting[];
  /** A cluster must be told them, to hold back a call whose keys are half moved. One Redis has no use for them. */
  keys: string[];
}

/** Group commit: the writes of one turn of the event loop share script calls, and so an fsync. */
export class GuardedWriter {
  readonly #client: RedisClient;
  readonly #batches: (Batch | undefined)[] = [];

  constructor(client: RedisClient) {
    this.#client = client;
  }

  /** False if the guard failed. In a cluster, only writes to the same `shard` can share a call. */
  write(shard: number, write: GuardedWrite): Promise<boolean> {
    const { isCluster } = this.#client;
    const batch = this.#batchOf(isCluster ? shard : 0);
    batch.packed.add(write.commands);
    if (isCluster) batch.keys.push(...new Set(write.keys));
    return new Promise((resolve, reject) => {
      const count = batch.waiting.push({ resolve, reject });
      if (count === MAX_BATCH_WRITES) void this.#send(batch);
      else if (count === 1) process.nextTick(() => void this.#send(batch));
    });
  }

  #batchOf(group: number): Batch {
    this.#batches[group] ??= { packed: new PackedWrites(), waiting: [], keys: [] };
    return this.#batches[group];
  }

  async #send(batch: Batch): Promise<void> {
    const { waiting, keys } = batch;
    if (waiting.length === 0) return;
    batch.waiting = [];
    batch.keys = [];
    try {
      const made = await batchScript.run(this.#client, keys, [batch.packed.take()]);
      for (const [index, { resolve }] of waiting.entries()) resolve(made[index] === '1');
    } catch (error) {
      for (const { reject } of waiting) reject(error);
    }
  }
}
