import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmod, mkdir, realpath } from 'node:fs/promises';
import type { Server } from 'node:net';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { errors } from '../../../schemas/errors.ts';
import type { StoreLog } from '../log.ts';
import { findServerBinary } from './binary.ts';
import type { ServerBinary } from './debian.ts';
import { stopLeftover } from './leftover.ts';
import { ask, socketFolder, takeLock } from './sockets.ts';

/** Each write reaches the disk before it is acknowledged, and nothing is ever evicted. */
export const PRIVATE_REDIS_SETTINGS: Readonly<Record<string, string>> = {
  appendonly: 'yes',
  appendfsync: 'always',
  save: '',
  'maxmemory-policy': 'noeviction',
  // A rewrite stalls Redis while it forks. At the default of 64 MB, 10,000 busy units would bring one on every 40 s.
  'auto-aof-rewrite-min-size': '512mb',
  // Microseconds that a rewrite rests after each key, or it takes a whole core. redis.conf does not list this one.
  'rdb-key-save-delay': '200',
};

const RESTART_DELAY_MS = 500;
const STOP_PATIENCE_MS = 10_000;
const LOG_TAIL_CHARACTERS = 1500;

/** A real Redis in the data folder, on a socket that only this user can open, restarted if it dies. */
export class PrivateRedis {
  readonly url: string;
  readonly #folder: string;
  readonly #socket: string;
  readonly #log: StoreLog;
  #lock: Server | undefined;
  #child: ChildProcess | undefined;
  #logTail = '';
  #stopping = false;

  private constructor(folder: string, socket: string, log: StoreLog) {
    this.#folder = folder;
    this.#socket = socket;
    this.#log = log;
    this.url = `unix://${socket}`;
  }

  /** Starts the folder's Redis. If another live process supervises it already, shares that one instead. */
  static async start(dataDir: string, log: StoreLog, tell: (message: string) => void): Promise<PrivateRedis> {
    await mkdir(join(dataDir, 'redis'), { recursive: true, mode: 0o700 });
    const folder = await realpath(join(dataDir, 'redis'));
    await chmod(folder, 0o700);
    const sockets = await socketFolder(folder);
    const redis = new PrivateRedis(folder, join(sockets, 'redis.sock'), log);
    redis.#lock = await takeLock(join(sockets, 'owner.sock'));
    if (!redis.#lock) {
      log.info('Sharing the private Redis that another process supervises');
      return redis;
    }
    try {
      if (await stopLeftover(folder, redis.#socket, join(folder, 'redis.pid'))) {
        log.info('Stopped the Redis that an earlier run left behind');
      }
      await redis.#launchFirst(await findServerBinary(tell));
      return redis;
    } catch (error) {
      await redis.stop();
      throw error;
    }
  }

  get pid(): number | undefined {
    return this.#child?.pid;
  }

  async stop(): Promise<void> {
    this.#stopping = true;
    const child = this.#child;
    if (child) {
      const force = setTimeout(() => child.kill('SIGKILL'), STOP_PATIENCE_MS);
      child.kill('SIGTERM');
      await once(child, 'close');
      clearTimeout(force);
    }
    this.#lock?.close();
  }

  async #launchFirst(binary: ServerBinary): Promise<void> {
    let started = false;
    const supervise = (): void =>
      this.#launch(binary, () => {
        if (!started || this.#stopping) return;
        this.#log.warn({ output: this.#logTail }, 'The private Redis stopped; restarting it');
        setTimeout(() => this.#stopping || supervise(), RESTART_DELAY_MS).unref();
      });
    supervise();
    while (!(await ask(this.#socket, 'PING'))?.startsWith('+PONG')) {
      if (!this.#child)
        throw errors.cannotStart(`The private Redis in ${this.#folder} did not start:\n${this.#logTail}`);
      await delay(10);
    }
    started = true;
  }

  #launch(binary: ServerBinary, onExit: () => void): void {
    const own = { port: '0', unixsocket: this.#socket, unixsocketperm: '600', pidfile: 'redis.pid' };
    const args = Object.entries({ ...PRIVATE_REDIS_SETTINGS, ...own }).flatMap(([name, value]) => [`--${name}`, value]);
    // In its own process group, so that Ctrl-C reaches us alone and we can drain before it stops.
    const child = spawn(binary.path, args, {
      cwd: this.#folder,
      env: { ...process.env, LC_ALL: 'C', ...binary.env },
      stdio: ['ignore', 'pipe', 'pipe'],
      detached: true,
    });
    const remember = (text: unknown): void => {
      this.#logTail = (this.#logTail + String(text)).slice(-LOG_TAIL_CHARACTERS);
    };
    child.stdout.on('data', remember);
    child.stderr.on('data', remember);
    child.on('error', remember).once('close', () => {
      this.#child = undefined;
      onExit();
    });
    this.#child = child;
  }
}
