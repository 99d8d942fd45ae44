import { setTimeout } from 'node:timers/promises';
import type { DataSource, EntityManager } from 'typeorm';
import type { Plan } from '../plan.js';
import { driverErrorOf } from '../reading/keys.js';

const ATTEMPTS = 10;

const queues = new WeakMap<DataSource, Promise<unknown>>();

/** On a shared connection, two transactions at once would be one, and the failure of either would undo both. */
function inTurn<Result>(dataSource: DataSource, work: () => Promise<Result>): Promise<Result> {
  const result = (queues.get(dataSource) ?? Promise.resolve()).then(async () => {
    const runner = dataSource.createQueryRunner();
    const wasActive = runner.isTransactionActive;
    try {
      return await work();
    } finally {
      // A trigger's RAISE(ROLLBACK) ends the transaction behind TypeORM's back, which would then commit no later one.
      if (runner.isTransactionActive && !wasActive) {
        await runner.query('BEGIN').catch(() => undefined);
        await runner.rollbackTransaction();
      }
    }
  });
  queues.set(
    dataSource,
    result.catch(() => undefined),
  );
  return result;
}

/** Runs a save on one connection, all or nothing. One that loses a deadlock starts again. */
export async function inTransaction<Result>(
  manager: EntityManager,
  { dialect, dataSource }: Plan,
  work: (manager: EntityManager) => Promise<Result>,
): Promise<Result> {
  const run = (): Promise<Result> => manager.transaction(work);
  if (manager.queryRunner?.isTransactionActive) return run();
  for (let attempt = 1; ; attempt++) {
    try {
      return await (dialect.hasOneConnection ? inTurn(dataSource, run) : run());
    } catch (error) {
      const cause = driverErrorOf(error);
      if (!cause || dialect.explain(cause).kind !== 'busy' || attempt === ATTEMPTS) throw error;
      await setTimeout(Math.random() * 20 * attempt);
    }
  }
}
