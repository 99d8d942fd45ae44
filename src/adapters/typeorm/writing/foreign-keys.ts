import type { AnyModel } from '../../../metadata/fields/context.js';
import type { Bind } from '../dialects/dialect.js';
import { type Column, isPlainProperty, type Relation, writeProperty } from '../metadata.js';
import { type Plan, planFor } from '../plan.js';
import { transformFrom } from '../values.js';

/** Stored values, by the columns that point at another row. */
export type ForeignKeys = ReadonlyMap<Column, unknown>;

/** A key of several columns points nowhere once one is empty. So those that say more than that, such as a tenant, stay. */
export function columnsToClear(columns: readonly Column[]): readonly Column[] {
  const isShared = ({ databaseName, entityMetadata }: Column): boolean =>
    entityMetadata.relations.filter(({ joinColumns }) => joinColumns.some((each) => each.databaseName === databaseName))
      .length > 1;
  const free = columns.filter((column) => column.isNullable && !column.isPrimary && !isShared(column));
  const choices = [
    free.filter((column) => !isPlainProperty(column)),
    free.filter(({ databaseName, referencedColumn }) => databaseName !== referencedColumn?.databaseName),
    free,
  ];
  return choices.find(({ length }) => length > 0) ?? columns;
}

/** The stored values of the foreign keys that point at an entity, or at none. */
export function foreignKeysTo(target: unknown, columns: readonly Column[], { dataSource }: Plan): ForeignKeys {
  if (target === null) return new Map(columnsToClear(columns).map((column) => [column, null]));
  const keyIn = ({ referencedColumn }: Column): unknown => {
    // An application may give a relation the bare key.
    if (typeof target !== 'object' || target === null || !referencedColumn) return target ?? null;
    return planFor(referencedColumn.entityMetadata, dataSource).storedIn(target, referencedColumn) ?? null;
  };
  return new Map(columns.map((column) => [column, keyIn(column)]));
}

/** Adds foreign keys to the values that TypeORM's builders take, which name them by their relation. */
export function setForeignKeys(set: AnyModel, keys: ForeignKeys, bind: Bind | undefined): AnyModel {
  for (const [column, key] of keys) {
    const isWhole = column.relationMetadata?.joinColumns.length === 1 && bind;
    const isPart = !isPlainProperty(column) && column.relationMetadata?.joinColumns.some((each) => !keys.has(each));
    if (key === null && !isPart) writeProperty(set, column, bind ? () => 'NULL' : null);
    else if (isPlainProperty(column)) writeProperty(set, column, transformFrom(column, key));
    else if (isWhole)
      writeProperty(set, column, key instanceof Uint8Array && !column.isPrimary ? sqlFor(bind(key)) : key);
    else writeProperty(set, column, idOf(column.relationMetadata as Relation, keys));
  }
  return set;
}

/** TypeORM reads all of a relation's columns from this object, also those that have a property of their own. */
function idOf({ joinColumns }: Relation, keys: ForeignKeys): AnyModel {
  const id = {};
  for (const column of joinColumns.filter((each) => keys.has(each)))
    column.referencedColumn?.setEntityValue(
      id,
      keys.get(column) === null ? sqlFor('NULL') : transformFrom(column, keys.get(column)),
    );
  return id;
}

const sqlFor = (sql: string) => (): string => sql;
