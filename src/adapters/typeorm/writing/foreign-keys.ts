import type { AnyModel } from '../../../metadata/fields/context.js';
import type { Bind } from '../dialects/dialect.js';
import { type Column, isPlainProperty, readProperty, writeProperty } from '../metadata.js';
import { type Plan, planFor } from '../plan.js';
import { transformFrom } from '../values.js';

/** Stored values, by the columns that point at another row. */
export type ForeignKeys = ReadonlyMap<Column, unknown>;

/** The stored values of the foreign keys that point at an entity, or at none. */
export function foreignKeysTo(target: unknown, columns: readonly Column[], { dataSource }: Plan): ForeignKeys {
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
    if (key === null) writeProperty(set, column, bind ? () => 'NULL' : null);
    else if (isPlainProperty(column)) writeProperty(set, column, transformFrom(column, key));
    else if (isWhole)
      writeProperty(set, column, key instanceof Uint8Array && !column.isPrimary ? sqlFor(bind(key)) : key);
    else {
      const id = (readProperty(set, column) ?? {}) as AnyModel;
      column.referencedColumn?.setEntityValue(id, key);
      writeProperty(set, column, id);
    }
  }
  return set;
}

const sqlFor = (sql: string) => (): string => sql;
