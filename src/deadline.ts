import { lazyProperty } from './lazy-property.js';

export type Aborter = Pick<AbortController, 'signal'>;

export class TimeoutError extends Error {
  override name = 'TimeoutError';
}

/**
 * Runs the application's code, which may hang, for at most `milliseconds`. Its signal is aborted when
 * the time is up or `gone` is aborted. A signal is slow to make, and is made when it is first read.
 */
export async function withDeadline<Result>(
  what: string,
  milliseconds: number,
  work: (controller: Aborter) => Result | Promise<Result>,
  gone?: AbortSignal,
): Promise<Result> {
  const controller = new AbortController();
  const result = work(controller);
  if (typeof (result as Partial<Promise<Result>> | undefined)?.then !== 'function') return result;
  let stop: (reason: unknown) => void;
  const stopped = new Promise<never>((_, reject) => {
    stop = (reason) => {
      reject(reason);
      controller.abort(reason);
    };
  });
  const leave = (): void => stop(gone?.reason);
  const timer = setTimeout(() => stop(new TimeoutError(`${what} took longer than ${milliseconds} ms.`)), milliseconds);
  gone?.addEventListener('abort', leave);
  try {
    return await Promise.race([result, stopped]);
  } finally {
    clearTimeout(timer);
    gone?.removeEventListener('abort', leave);
  }
}

const addSignal = lazyProperty('signal');

/** A context for the application's code, with a signal that costs nothing unless it is used. */
export function withSignal<Context extends object>(
  context: Context,
  controller: Aborter,
): Context & { signal: AbortSignal } {
  return addSignal(Object.assign({}, context), () => controller.signal);
}
