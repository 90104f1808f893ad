import { errors } from '../../../schemas/errors.ts';

const MAX_WAITING = 500;
const MIN_DELETIONS_TO_RENEW = 64;

/** Lets each unit's tasks run one after another, in the order given. Other units never wait for them. */
export class Lanes {
  #waiting = new Map<string, (() => void)[]>();
  #deletions = 0;

  /** Await it before a task, and `leave` after. @throws BridgeError if too many are waiting. */
  enter(avatar: string): Promise<void> | undefined {
    const lane = this.#waiting.get(avatar);
    if (!lane) {
      this.#waiting.set(avatar, []);
      return undefined;
    }
    if (lane.length >= MAX_WAITING) throw errors.unitBusy();
    return new Promise((resolve) => lane.push(resolve));
  }

  isBusy(avatar: string): boolean {
    return this.#waiting.has(avatar);
  }

  leave(avatar: string): void {
    const next = this.#waiting.get(avatar)?.shift();
    if (next) next();
    else this.#close(avatar);
  }

  /**
   * V8 rebuilds an old map's table in the old generation, where each discarded table keeps its keys alive until a full
   * collection, and with them the requests that they were cut from. A map that is copied now and then stays young.
   */
  #close(avatar: string): void {
    this.#waiting.delete(avatar);
    if (++this.#deletions < Math.max(this.#waiting.size, MIN_DELETIONS_TO_RENEW)) return;
    this.#waiting = new Map(this.#waiting);
    this.#deletions = 0;
  }
}
