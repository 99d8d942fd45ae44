import { randomUUID } from 'node:crypto';
import { type FileHandle, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import type { EntityManager } from 'typeorm';
import type { TableQuery } from '../../../tables/query.js';
import type { Plan } from '../plan.js';
import { binderFor, hasKeySql, ROW, slices } from '../sql.js';
import { orNoMatch } from './keys.js';
import { addOrder, relationsShown, selectMatching } from './list.js';
import { Loader } from './loader.js';
import { keyText, selectColumns } from './row.js';
import { type Scope, selectInScope } from './scope.js';

// The database sorts once, and the keys wait in a file while the rows are fetched by key. So the time is linear, the
// memory is constant, and a slow download holds no connection.

type Keys = unknown[][];

/** Writes the keys of all matching rows in order, and gives the size of each chunk of them. */
async function writeKeys(
  file: FileHandle,
  manager: EntityManager,
  plan: Plan,
  query: TableQuery,
  scope: Scope,
): Promise<number[]> {
  const builder = selectMatching(manager, plan, query, scope);
  const keyOf = selectColumns(builder, plan, ROW, plan.keys);
  await addOrder(builder, manager, plan, query);
  const runner =
    manager.queryRunner ?? plan.dataSource.createQueryRunner(plan.dataSource.defaultReplicationModeForReads());
  const sizes: number[] = [];
  try {
    for await (const chunk of plan.dialect.readInChunks(runner, ...builder.getQueryAndParameters())) {
      query.signal?.throwIfAborted();
      const bytes = serialize(chunk.map(keyOf));
      await file.appendFile(bytes);
      sizes.push(bytes.length);
    }
  } finally {
    if (runner !== manager.queryRunner) await runner.release();
  }
  return sizes;
}

async function* readKeys(file: FileHandle, sizes: readonly number[]): AsyncGenerator<Keys> {
  let position = 0;
  for (const size of sizes) {
    const { buffer } = await file.read(Buffer.allocUnsafe(size), 0, size, position);
    position += size;
    yield* slices(deserialize(buffer) as Keys);
  }
}

/** A row that has been deleted meanwhile, or has left the scope, is left out. */
async function rowsWith(
  keys: Keys,
  manager: EntityManager,
  plan: Plan,
  query: TableQuery,
  scope: Scope,
): Promise<object[]> {
  const builder = selectInScope(manager, plan, scope);
  builder.andWhere(hasKeySql(plan, keys, binderFor(builder), ROW));
  const loader = new Loader(manager);
  const rows = await loader.load(builder, plan, relationsShown(plan, query));
  loader.convertForFields();
  const byKey = new Map(rows.map((row) => [keyText(row.key), row.entity]));
  return keys.map((key) => byKey.get(keyText(key))).filter((entity) => entity !== undefined);
}

export async function* exportRows(
  manager: EntityManager,
  plan: Plan,
  query: TableQuery,
  scope: Scope,
): AsyncGenerator<object[]> {
  const path = join(tmpdir(), `express-editorfor-keys-${randomUUID()}`);
  const file = await open(path, 'wx+', 0o600);
  try {
    // An open file outlives its name, and so is not left behind by a process that is killed.
    await rm(path);
    const sizes = await orNoMatch(plan, writeKeys(file, manager, plan, query, scope), []);
    let current: Promise<object[]> | undefined;
    for await (const keys of readKeys(file, sizes)) {
      // The database works on the next batch while this one is being written.
      const rows = await current;
      current = rowsWith(keys, manager, plan, query, scope);
      current.catch(() => undefined);
      if (rows) yield rows;
    }
    if (current) yield await current;
  } finally {
    await file.close();
  }
}
