import { Packr, RESET_BUFFER_MODE } from 'msgpackr';
import { z } from 'zod';
import type { RedisClient } from '../connections.ts';
import { LuaScript } from '../script.ts';

/** Keeps a batch to a millisecond or two of Redis's time. */
const MAX_BATCH_WRITES = 128;

/** Lua can pass on only so many values at once. It is even, so that no name is parted from its value. */
const MAX_COMMAND_WORDS = 1000;

/**
 * ARGV[1] is the writes as MessagePack, which costs less than an argument for each word. A write is its number of
 * keys, the guard's field, its expected value, and then its commands. The first of its KEYS is the guarded hash, and
 * a command gives its key as an offset from that.
 *
 * A full Redis refuses a script's first write but none after it. So a write that starts with HSET is made whole or
 * not at all.
 */
const batchScript = new LuaScript(
  `local made, first = {}, 1
   for index, write in ipairs(cmsgpack.unpack(ARGV[1])) do
     local current = (redis.call('HGET', KEYS[first], write[2]) or '') == write[3]
     for at = 4, current and #write or 0 do
       local command = write[at]
       command[2] = KEYS[first + command[2]]
       redis.call(unpack(command))
     end
     made[index], first = current and '1' or '0', first + write[1]
   end
   return table.concat(made)`,
  z.string(),
);

// Redis reads plain MessagePack, without this library's extension for records.
const packer = new Packr({ useRecords: false });

/** A copy out of one reused buffer. Large buffers that are used up slowly bring on full garbage collections. */
const pack = (value: unknown): Buffer => Buffer.from(packer.pack(value, RESET_BUFFER_MODE));

type Command = [name: string, key: number, ...args: string[]];

/** Commands that run together, and only if a hash's field still has the expected value. All keys share a hash tag. */
export class GuardedWrite {
  readonly keys: string[];
  readonly packed: [keys: number, field: string, expected: string, ...commands: Command[]];

  /** A missing field counts as empty. */
  constructor(hash: string, field: string, expected: string) {
    this.keys = [hash];
    this.packed = [1, field, expected];
  }

  /** A long list of arguments becomes several commands, and an empty one none. */
  add(name: string, key: string, args: readonly string[]): void {
    let command: Command | undefined;
    for (const arg of args) {
      if (!command || command.length === MAX_COMMAND_WORDS) {
        if (!this.keys.includes(key)) this.packed[0] = this.keys.push(key);
        command = [name, this.keys.indexOf(key)];
        this.packed.push(command);
      }
      command.push(arg);
    }
  }
}

interface Waiting {
  readonly write: GuardedWrite;
  readonly resolve: (made: boolean) => void;
  readonly reject: (error: unknown) => void;
}

/** Group commit: the writes that gather while one script call is under way share the next, and its fsync. */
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
      const waiting = this.#waiting[group];
      if (waiting) waiting.push({ write, resolve, reject });
      else {
        const first = [{ write, resolve, reject }];
        this.#waiting[group] = first;
        process.nextTick(() => this.#drain(group, first));
      }
    });
  }

  async #drain(group: number, waiting: Waiting[]): Promise<void> {
    while (waiting.length > 0) {
      const calls: Promise<void>[] = [];
      while (waiting.length > 0) calls.push(this.#send(waiting.splice(0, MAX_BATCH_WRITES)));
      await Promise.all(calls);
    }
    this.#waiting[group] = undefined;
  }

  async #send(batch: Waiting[]): Promise<void> {
    try {
      const keys = ([] as string[]).concat(...batch.map(({ write }) => write.keys));
      const made = await batchScript.run(this.#client, keys, [pack(batch.map(({ write }) => write.packed))]);
      for (const [index, { resolve }] of batch.entries()) resolve(made[index] === '1');
    } catch (error) {
      for (const { reject } of batch) reject(error);
    }
  }
}
