import { type Decorator, defineFilter } from 'express-editorfor';
import type { Database } from './open.js';

/** All requests share one connection, so their transactions take turns. */
const turns = new WeakMap<Database, Promise<unknown>>();

async function inTransaction(database: Database, work: () => Promise<unknown>): Promise<unknown> {
  database.exec('BEGIN IMMEDIATE');
  try {
    const result = await work();
    database.exec('COMMIT');
    return result;
  } catch (error) {
    if (database.inTransaction) database.exec('ROLLBACK');
    throw error;
  }
}

/** Waits for the whole post. Above `Transactional`, it keeps a slow upload from holding the write lock. */
export const ReceiveFirst = (Model: new () => object): Decorator =>
  defineFilter(({ bind }, next) => bind(Model).then(next));

/** Commits what an action wrote when it returns, and rolls it back when it throws. */
export const Transactional = defineFilter(({ request }, next) => {
  const database: Database = request.app.locals.database;
  const result = (turns.get(database) ?? Promise.resolve()).then(() => inTransaction(database, next));
  turns.set(
    database,
    result.catch(() => undefined),
  );
  return result;
});
