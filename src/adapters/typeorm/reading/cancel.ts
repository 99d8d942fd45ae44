import type { EntityManager } from 'typeorm';
import type { Plan } from '../plan.js';

/** Runs queries on one connection, and has the database stop them when the signal aborts. */
export async function cancellable<Result>(
  manager: EntityManager,
  { dialect, dataSource }: Plan,
  signal: AbortSignal | undefined,
  work: (manager: EntityManager) => Promise<Result>,
): Promise<Result> {
  const { cancel } = dialect;
  // Cancelling would spoil a transaction of the application's.
  if (!cancel || !signal || manager.queryRunner) return work(manager);
  const runner = dataSource.createQueryRunner(dataSource.defaultReplicationModeForReads());
  let cancelling: Promise<unknown> | undefined;
  let connection: unknown;
  const stop = (): void => {
    cancelling = cancel(connection, dataSource).catch(() => undefined);
  };
  try {
    connection = await runner.connect();
    signal.throwIfAborted();
    signal.addEventListener('abort', stop);
    return await work(runner.manager);
  } finally {
    signal.removeEventListener('abort', stop);
    // Until the database has had the word, the connection must run no one else's query.
    await cancelling;
    await runner.release();
  }
}
