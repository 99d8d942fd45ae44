import type { EntityManager } from 'typeorm';
import { readProperty } from '../metadata.js';
import type { PlannedRelation } from '../plan.js';
import { columnSql, hasKeySql, tableSql } from '../sql.js';
import type { StagedRow } from './staging.js';

/** Where positions are unique, the rows that move first step aside, to positions that no row has. */
export async function freePositions(
  manager: EntityManager,
  { field, plan: planOf }: PlannedRelation,
  rows: readonly StagedRow[],
): Promise<void> {
  const plan = planOf();
  const column = typeof field?.rowOrder === 'string' ? plan.columnAt(field.rowOrder)?.column : undefined;
  const { uniques, indices, tablePath } = plan.metadata;
  if (
    !column ||
    ![...uniques, ...indices.filter(({ isUnique }) => isUnique)].some(({ columns }) => columns.includes(column))
  )
    return;
  const positionOf = ({ stored }: StagedRow): number => Number(stored?.row.rawOf(column) ?? 0);
  let free = rows.reduce((most, row) => Math.max(most, positionOf(row)), rows.length);
  for (const row of rows) {
    if (!row.stored || positionOf(row) === Number(readProperty(row.entity, column))) continue;
    const parameters: Record<string, unknown> = {};
    const bind = (value: unknown): string => {
      const name = `key${Object.keys(parameters).length}`;
      parameters[name] = value;
      return `:${name}`;
    };
    // Plain SQL, since this step is no new version of the row.
    const sql = `UPDATE ${tableSql(plan, tablePath)} SET ${columnSql(plan, column, undefined)} = ${++free} WHERE ${hasKeySql(plan, [row.stored.row.key], bind, undefined)}`;
    await manager.query(...plan.dataSource.driver.escapeQueryWithParameters(sql, parameters));
  }
}
