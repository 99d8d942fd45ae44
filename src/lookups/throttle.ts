import { TimeoutError } from '../deadline.js';

const AT_ONCE = 8;

/** Runs the slow calls of one request a few at a time, so that one post cannot take all of a database's connections. */
export class Throttle {
  #running = 0;
  #waiting: (() => void)[] = [];
  #next = 0;
  readonly #timeouts = new Map<unknown, TimeoutError>();

  /** Once a call to `callee` has run out of time, those that still wait for it fail at once. */
  async run<Result>(callee: unknown, work: () => Promise<Result>): Promise<Result> {
    if (this.#running < AT_ONCE) this.#running++;
    else await new Promise<void>((resolve) => this.#waiting.push(resolve));
    try {
      if (this.#timeouts.has(callee)) throw this.#timeouts.get(callee);
      return await work();
    } catch (error) {
      if (error instanceof TimeoutError) this.#timeouts.set(callee, error);
      throw error;
    } finally {
      if (this.#next < this.#waiting.length) this.#waiting[this.#next++]?.();
      else this.#running--;
    }
  }
}
