export class TimeoutError extends Error {
  override name = 'TimeoutError';
}

/**
 * Runs the application's code, which may hang, for at most `milliseconds`. Its signal is aborted when
 * the time is up or `gone` is aborted.
 */
export async function withDeadline<Result>(
  what: string,
  milliseconds: number,
  work: (signal: AbortSignal) => Result | Promise<Result>,
  gone?: AbortSignal,
): Promise<Result> {
  const controller = new AbortController();
  const result = work(controller.signal);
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
