import { randomBytes } from 'node:crypto';
import type { RedisClient } from '../connections.ts';
import { assertReadable, STORE_FORMAT } from '../format.ts';
import { ALL_SHARDS, keys, shardOf, unitKeys } from '../keys.ts';
import type { Notices, Unwatch } from '../notices.ts';
import { confirmed, pairsToMap } from '../script.ts';
import { type Command, GuardedWrite, GuardedWriter } from './guarded-writes.ts';
import {
  claimDueScript,
  FEED_FIELD,
  FORMAT_FIELD,
  loadScript,
  readFeedScript,
  removeScript,
  VERSION_FIELD,
} from './scripts.ts';

const CLAIMS_PER_SHARD = 16;
const FEED_ENTRIES = '1000';
const FEED_LIFETIME_SECONDS = '600';

type Changes = ReadonlyMap<string, string | undefined>;

export interface StoredUnit {
  /** Empty when there is no such unit. */
  readonly version: string;
  readonly feedOffset: number;
  readonly fields: Map<string, string>;
  /** Empty unless it was asked for. */
  readonly archive: Map<string, string>;
}

export interface UnitCommit {
  readonly fields: Changes;
  readonly archive: Changes;
  /** Its offset is one above the stored one. */
  readonly feedEntry?: { readonly offset: number; readonly text: string };
  /** When the sweeper should wake the unit: a time, `null` for never, or absent to leave it as it is. */
  readonly sweepAt?: number | null;
  readonly notify: boolean;
}

export interface FeedPage {
  readonly newest: number;
  readonly entries: { offset: number; text: string }[];
}

/** `own` are further names and values to set. */
function addChanges(write: GuardedWrite, hash: string, changes: Changes, own: string[]): void {
  const set: Command = ['HSET', hash, ...own];
  const remove: Command = ['HDEL', hash];
  changes.forEach((text, name) => {
    if (text === undefined) remove.push(name);
    else set.push(name, text);
  });
  write.add(set);
  write.add(remove);
}

/** A unit in Redis: two hashes of named texts, a short feed, and its entries in its shard's index and timetable. */
export class UnitStore {
  readonly #client: RedisClient;
  readonly #notices: Notices;
  readonly #writer: GuardedWriter;
  // Versions never repeat. A counter would, after a failover lost some commits, and a stale cache would pass for fresh.
  readonly #versionPrefix = randomBytes(9).toString('base64url');
  #commits = 0;

  constructor(client: RedisClient, notices: Notices) {
    this.#client = client;
    this.#notices = notices;
    this.#writer = new GuardedWriter(client);
  }

  async load(avatar: string, withArchive: boolean): Promise<StoredUnit> {
    const unit = unitKeys(avatar);
    const [flat, archive] = await loadScript.run(this.#client, [unit.fields, unit.archive], [withArchive ? 1 : 0]);
    const fields = pairsToMap(flat);
    const take = (name: string): string => {
      const text = fields.get(name);
      fields.delete(name);
      return text ?? '';
    };
    assertReadable(`Unit ${avatar}`, Number(take(FORMAT_FIELD)));
    return { version: take(VERSION_FIELD), feedOffset: Number(take(FEED_FIELD)), fields, archive: pairsToMap(archive) };
  }

  async version(avatar: string): Promise<string> {
    return (await confirmed(this.#client.hget(unitKeys(avatar).fields, VERSION_FIELD))) ?? '';
  }

  /** Returns the new version, or nothing if the stored one is no longer `version`. */
  commit(avatar: string, version: string, commit: UnitCommit): Promise<string | undefined> {
    const { fields, archive, feedEntry, sweepAt, notify } = commit;
    const unit = unitKeys(avatar);
    const next = this.#versionPrefix + (this.#commits++).toString(36);
    const own = [VERSION_FIELD, next];
    if (version === '') own.push(FORMAT_FIELD, String(STORE_FORMAT));
    if (feedEntry) own.push(FEED_FIELD, String(feedEntry.offset));

    const write = new GuardedWrite(unit.fields, VERSION_FIELD, version);
    addChanges(write, unit.fields, fields, own);
    if (archive.size > 0) addChanges(write, unit.archive, archive, []);
    if (version === '') write.add(['ZADD', unit.index, '0', avatar]);
    if (sweepAt === null) write.add(['ZREM', unit.timetable, avatar]);
    else if (sweepAt !== undefined) write.add(['ZADD', unit.timetable, String(sweepAt), avatar]);
    if (feedEntry) {
      write.add(['XADD', unit.feed, 'MAXLEN', '~', FEED_ENTRIES, `${feedEntry.offset}-0`, 'm', feedEntry.text]);
      write.add(['EXPIRE', unit.feed, FEED_LIFETIME_SECONDS]);
    }
    if (notify) write.add([this.#notices.publishCommand, unit.notices, '']);
    return this.#writer.write(unit.shard, write).then((made) => (made ? next : undefined));
  }

  async remove(avatar: string): Promise<boolean> {
    const unit = unitKeys(avatar);
    const args = [avatar, this.#notices.publishCommand, unit.notices];
    const all = [unit.fields, unit.archive, unit.feed, unit.index, unit.timetable];
    return (await removeScript.run(this.#client, all, args)) === 1;
  }

  async readFeed(avatar: string, after: number, limit: number): Promise<FeedPage> {
    const unit = unitKeys(avatar);
    const [newest, entries] = await readFeedScript.run(this.#client, [unit.fields, unit.feed], [after + 1, limit]);
    return { newest, entries: entries.map(([id, [, text]]) => ({ offset: Number.parseInt(id, 10), text })) };
  }

  watch(avatar: string, listener: () => void): Unwatch {
    return this.#notices.watch(unitKeys(avatar).notices, listener);
  }

  /** The overdue units. They come up again at `retryAt` unless a commit moves them. */
  async claimDue(now: number, retryAt: number): Promise<string[]> {
    const timetables = ALL_SHARDS.map(keys.timetable);
    // In a cluster a script may touch one hash tag only; elsewhere one call does for all.
    const groups = this.#client.isCluster ? timetables.map((key) => [key]) : [timetables];
    const args = [now, retryAt, CLAIMS_PER_SHARD];
    const claims = await Promise.allSettled(groups.map((group) => claimDueScript.run(this.#client, group, args)));
    return claims.flatMap((claim) => (claim.status === 'fulfilled' ? claim.value : []));
  }

  /** Up to `limit` avatars in a stable order, starting after the given one. */
  async list(limit: number, after?: string): Promise<string[]> {
    const avatars: string[] = [];
    for (const shard of ALL_SHARDS.slice(after === undefined ? 0 : shardOf(after))) {
      const from = after !== undefined && shard === shardOf(after) ? `(${after}` : '-';
      const page = this.#client.zrangebylex(keys.index(shard), from, '+', 'LIMIT', 0, limit - avatars.length);
      avatars.push(...(await confirmed(page)));
      if (avatars.length >= limit) break;
    }
    return avatars;
  }

  async count(): Promise<number> {
    const counts = await confirmed(Promise.all(ALL_SHARDS.map((shard) => this.#client.zcard(keys.index(shard)))));
    return counts.reduce((sum, count) => sum + count, 0);
  }
}
