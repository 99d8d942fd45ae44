import type { EntityManager, ObjectLiteral, QueryBuilder, SelectQueryBuilder } from 'typeorm';
import type { Bind } from './dialects/dialect.js';
import { dialectOf } from './dialects/index.js';
import { sqlite } from './dialects/sqlite.js';
import type { Column, Relation } from './metadata.js';
import type { Plan } from './plan.js';

export type Select = SelectQueryBuilder<ObjectLiteral>;

/** The alias of the table that a query is about. */
export const ROW = 'row';

const counts = new WeakMap<object, number>();

/** libsql takes a statement's only parameter for a set of named ones where it is null or bytes, and ends the process. */
export const binderFor =
  (builder: QueryBuilder<ObjectLiteral>): Bind =>
  (value) => {
    if (value === null || value === undefined) return 'NULL';
    const count = counts.get(builder) ?? Object.keys(builder.expressionMap.parameters).length;
    const name = `ef_${count}`;
    counts.set(builder, count + 1);
    builder.setParameter(name, value);
    const isDoubled = value instanceof Uint8Array && dialectOf(builder.dataSource) === sqlite;
    return isDoubled ? `coalesce(:${name}, :${name})` : `:${name}`;
  };

/** A column in SQL. Statements that write have no alias. */
export function columnSql({ dataSource: { driver } }: Plan, column: Column, alias: string | undefined): string {
  const table = alias === undefined ? '' : driver.escape(alias);
  if (column.isVirtualProperty && column.query) return `(${column.query(table)})`;
  return `${table && `${table}.`}${driver.escape(column.databaseName)}`;
}

export const tableSql = ({ dataSource: { driver } }: Plan, tablePath: string): string =>
  tablePath
    .split('.')
    .map((name) => name && driver.escape(name))
    .join('.');

/** The join table of a many-to-many, with its columns that point at the relation's own side and at the other. */
export function junctionSql(
  { junctionEntityMetadata, isOwning }: Relation,
  plan: Plan,
): { near: Column[]; far: Column[]; table: string } {
  const { ownerColumns = [], inverseColumns = [], tablePath = '' } = junctionEntityMetadata ?? {};
  const [near, far] = isOwning ? [ownerColumns, inverseColumns] : [inverseColumns, ownerColumns];
  return { near, far, table: tableSql(plan, tablePath) };
}

/** A query that selects nothing yet, and that has soft-deleted rows too. A save must not see a cached row. */
export const selectFrom = (manager: EntityManager, { metadata }: Plan): Select =>
  manager
    .createQueryBuilder(metadata.target, ROW)
    .select([])
    .withDeleted()
    .cache(false)
    .setOption('disable-global-order');

/** The test that a row is not soft-deleted, where it could be. */
export function isLiveSql(plan: Plan, alias: string): string | undefined {
  const { deleteDateColumn } = plan.metadata;
  return deleteDateColumn && `${columnSql(plan, deleteDateColumn, alias)} IS NULL`;
}

/** The test that a row has one of some keys, each of which is a stored value for every primary column. */
export function hasKeySql(
  plan: Plan,
  keys: readonly (readonly unknown[])[],
  bind: Bind,
  alias: string | undefined,
): string {
  const columns = plan.keys.map(({ column }) => columnSql(plan, column, alias));
  if (columns.length === 1 && keys.length > 1)
    return plan.dialect.isAmong(
      columns[0] as string,
      keys.map(([value]) => value),
      bind,
    );
  const tests = keys.map((key) => columns.map((sql, at) => `${sql} = ${bind(key[at])}`).join(' AND '));
  return `(${tests.join(' OR ')})`;
}

/** The test that a row passes conditions of a query of its own, whose joins therefore neither repeat nor trim it. */
export function existsSql(builder: Select, plan: Plan, alias: string, narrow: (inner: Select) => void): string {
  const inner = builder.subQuery().from(plan.metadata.target, alias).setOption('disable-global-order');
  narrow(inner);
  for (const { column } of plan.keys)
    inner.andWhere(`${columnSql(plan, column, alias)} = ${columnSql(plan, column, ROW)}`);
  return `EXISTS ${inner.select('1').getQuery()}`;
}

/** A statement can hold only so many parameters, and SQLite only so many conditions. */
export function* slices<Item>(items: readonly Item[], size = 500): Generator<Item[]> {
  for (let at = 0; at < items.length; at += size) yield items.slice(at, at + size);
}
