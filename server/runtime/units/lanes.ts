import { errors } from '../../../schemas/errors.ts';

const MAX_WAITING = 500;

/** Lets each unit's tasks run one after another, in the order given. Other units never wait for them. */
export class Lanes {
  readonly #waiting = new Map<string, (() => void)[]>();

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
    else this.#waiting.delete(avatar);
  }
}
