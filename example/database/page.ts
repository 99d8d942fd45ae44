import type { TablePage, TableQuery } from 'express-editorfor';
import type { Database } from './open.js';

type Test = [sql: string, value: unknown];

const toStored = (value: unknown): unknown => (value instanceof Date ? value.toISOString().slice(0, 10) : value);

function testsOf([name, filter]: [string, unknown]): Test[] {
  if (typeof filter !== 'object') return [[`"${name}" = ?`, filter]];
  // A relation's filter is the record that was picked.
  if (filter && 'id' in filter) return [[`"${name}" = ?`, filter.id]];
  return Object.entries(filter as object).map(([end, value]) => [
    `"${name}" ${end === 'from' ? '>=' : '<='} ?`,
    toStored(value),
  ]);
}

/** One page of a SELECT whose columns are named as the model's fields. A table names no others, so they can stand in SQL. */
export function selectPage<Model>(
  database: Database,
  select: string,
  query: TableQuery<Model>,
  search?: Test,
): TablePage {
  const tests = [...Object.entries(query.filters).flatMap(testsOf), ...(search && query.term ? [search] : [])];
  const from = `FROM (${select}) WHERE ${tests.map(([sql]) => sql).join(' AND ') || 1}`;
  const values = tests.map(([, value]) => value);
  const order = query.sort.map(({ field, direction }) => `"${field}" COLLATE NOCASE ${direction}`).join();
  const [{ total }] = database.prepare(`SELECT count(*) AS total ${from}`).all(values) as [{ total: number }];
  return {
    total,
    rows: database
      .prepare(`SELECT * ${from} ORDER BY ${order} LIMIT ? OFFSET ?`)
      .all([...values, query.limit, query.offset]) as object[],
  };
}
