/**
 * Units are spread over this many hash tags. A unit shares its tag with its shard's index and timetable, so one
 * script updates all three, in a cluster too. The number is part of the stored format.
 */
export const SHARD_COUNT = 256;

export const ALL_SHARDS: readonly number[] = Array.from({ length: SHARD_COUNT }, (_, shard) => shard);

/** FNV-1a, because keys made up by hand or by other grids are not evenly spread. */
export function shardOf(avatar: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < avatar.length; at++) hash = Math.imul(hash ^ avatar.charCodeAt(at), 0x01000193);
  return (hash ^ (hash >>> 16)) & (SHARD_COUNT - 1);
}

export const KEY_PREFIX = 'ab';

const inShard = (shard: number): string => `${KEY_PREFIX}:{u${shard}}`;

/** Most commits need one or two of these, so each is spelled out only when it is asked for. */
class UnitKeys {
  readonly shard: number;
  readonly fields: string;

  constructor(avatar: string) {
    this.shard = shardOf(avatar);
    this.fields = `${inShard(this.shard)}:${avatar}`;
  }

  get archive(): string {
    return `${this.fields}:archive`;
  }

  get feed(): string {
    return `${this.fields}:feed`;
  }

  /** The Pub/Sub channel that says when to look at the feed or the outbox. */
  get notices(): string {
    return `${this.fields}:notices`;
  }

  get index(): string {
    return keys.index(this.shard);
  }

  get timetable(): string {
    return keys.timetable(this.shard);
  }
}

export const unitKeys = (avatar: string): UnitKeys => new UnitKeys(avatar);

export const keys = {
  /** The format version and the generated operator secrets. */
  meta: `${KEY_PREFIX}:meta`,
  /** A sorted set of the shard's avatars, all scored 0 so that it pages by name. */
  index: (shard: number): string => `${inShard(shard)}:units`,
  /** A sorted set of the shard's avatars, scored by when each must next be woken. */
  timetable: (shard: number): string => `${inShard(shard)}:due`,
  ticket: (kind: string, id: string): string => `${KEY_PREFIX}:{t:${kind}}:${id}`,
  ticketIndex: (kind: string): string => `${KEY_PREFIX}:{t:${kind}}`,
  queuePrefix: (queue: number): string => `${KEY_PREFIX}:{q${queue}}`,
};
