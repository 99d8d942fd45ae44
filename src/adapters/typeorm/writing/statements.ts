import { isDeepStrictEqual } from 'node:util';
import type { EntityManager } from 'typeorm';
import type { AnyModel } from '../../../metadata/fields/context.js';
import { StoreRefusal } from '../../../tables/store.js';
import { hasExactNumbers } from '../column-types/others.js';
import type { Bind } from '../dialects/dialect.js';
import { type Column, isPlainProperty, pathOf, readProperty, writeProperty } from '../metadata.js';
import type { Plan } from '../plan.js';
import { selectColumns } from '../reading/row.js';
import { binderFor, hasKeySql, ROW, selectFrom } from '../sql.js';
import type { ColumnValues } from '../values.js';
import { type ForeignKeys, setForeignKeys } from './foreign-keys.js';
import { attempt, pathsOf } from './refusals.js';
import type { StagedRow, StoredState } from './staging.js';

// The INSERT and the UPDATE of one row. TypeORM's builders make them, and so count versions and stamp times.

const isSame = (a: unknown, b: unknown): boolean =>
  a instanceof Date && b instanceof Date ? Object.is(+a, +b) : isDeepStrictEqual(a, b);

/** The columns with a property of their own whose value is no longer the stored one. */
export function changedColumns({ plan, entity }: StagedRow, { before, changed }: StoredState): Column[] {
  return plan.metadata.columns.filter((column) => {
    if (!isPlainProperty(column) || column.isVirtualProperty) return false;
    const value = readProperty(entity, column);
    // The copy shares an instance that a transformer made, so a change inside one does not show.
    const mayBeAltered =
      changed.has(pathOf(column)) && typeof value === 'object' && value !== null && column.transformer !== undefined;
    return value !== undefined && (mayBeAltered || !isSame(value, readProperty(before, column)));
  });
}

function assertFits(staged: StagedRow, values: ColumnValues, value: unknown): void {
  const { column, type, field } = values;
  if (!field || typeof value === 'function') return;
  const wouldRound = type?.family === 'json' && !hasExactNumbers(String(staged.stored?.row.rawOf(column)));
  if (!wouldRound && values.fits(value)) return;
  const details = { paths: pathsOf(column, staged.path), values: { number: type?.digits ?? 0 } };
  throw new StoreRefusal(type?.digits ? 'significantDigits' : 'invalid', details);
}

/** A value as TypeORM's builders take it. A function is SQL, which gets the stored value past TypeORM's own conversion. */
function forBuilder(values: ColumnValues, value: unknown, bind: Bind | undefined): unknown {
  const { column, field, type } = values;
  if (typeof value === 'function' || values.isWrittenByTypeorm) return value;
  // TypeORM reads a new row back by its key, so it needs that as a value.
  if (column.isPrimary) return column.transformer ? value : values.store(value);
  if (!bind)
    return type?.family === 'ordered' && !column.transformer && value instanceof Date ? values.store(value) : value;
  const isDay = type?.family === 'ordered' && value instanceof Date;
  if (!field && value !== null && !(value instanceof Uint8Array) && !isDay) return value;
  const sql = bind(values.store(value));
  return () => sql;
}

function valueSet(staged: StagedRow, columns: readonly Column[], keys: ForeignKeys, bind?: Bind): AnyModel {
  const set: AnyModel = {};
  for (const column of columns) {
    const [values, value] = [staged.plan.valuesOf(column), readProperty(staged.entity, column)];
    assertFits(staged, values, value);
    writeProperty(set, column, forBuilder(values, value, bind));
  }
  return setForeignKeys(set, keys, bind);
}

/** Only TypeORM's `save` keeps the paths of a tree in step. It is given nothing but what is to be written. */
async function saveTreeNode(manager: EntityManager, staged: StagedRow, set: AnyModel): Promise<AnyModel> {
  const { metadata, entity, stored } = staged;
  const id = metadata.getEntityIdMap(entity);
  if (!stored && id && (await manager.exists(metadata.target, { where: id, withDeleted: true })))
    throw new StoreRefusal('taken', {
      paths: metadata.primaryColumns.flatMap((column) => pathsOf(column, staged.path)),
    });
  return manager.save(metadata.target, { ...id, ...set }, { listeners: false });
}

export async function insertRow(manager: EntityManager, staged: StagedRow, keys: ForeignKeys): Promise<void> {
  const { plan, metadata, entity, path } = staged;
  const { driver } = plan.dataSource;
  const own = metadata.columns.filter((column) => isPlainProperty(column) && !column.isVirtualProperty);
  // A class may start its generated key as 0 or ''.
  const isGiven = (column: Column): boolean =>
    column.isGenerated ? Boolean(readProperty(entity, column)) : readProperty(entity, column) !== undefined;
  const columns = own.filter((column) => isGiven(column) && !keys.has(column));
  const builder = manager.createQueryBuilder().insert().into(metadata.target).callListeners(false);
  const context = { plan, path, entity, columns: [...columns, ...keys.keys()] };
  const made = metadata.treeType
    ? await attempt(saveTreeNode(manager, staged, valueSet(staged, columns, keys)), context)
    : (await attempt(builder.values(valueSet(staged, columns, keys, binderFor(builder))).execute(), context))
        .generatedMaps[0];
  for (const column of own.filter((each) => !isGiven(each))) {
    const value = made && readProperty(made, column);
    const isRaw = !metadata.treeType && (column.isGenerated || driver.isReturningSqlSupported('insert'));
    if (value !== undefined) writeProperty(entity, column, isRaw ? driver.prepareHydratedValue(value, column) : value);
    else if (column.isNullable) writeProperty(entity, column, null);
  }
}

export async function updateRow(
  manager: EntityManager,
  staged: StagedRow,
  columns: readonly Column[],
  keys: ForeignKeys,
): Promise<void> {
  const { plan, metadata, entity, path } = staged;
  const { key } = (staged.stored as StoredState).row;
  const context = { plan, path, entity, columns: [...columns, ...keys.keys()] };
  const builder = manager.createQueryBuilder().update(metadata.target).callListeners(false);
  builder.where(hasKeySql(plan, [key], binderFor(builder), undefined));
  if (metadata.treeType && metadata.treeParentRelation?.joinColumns.some((column) => keys.has(column)))
    await attempt(saveTreeNode(manager, staged, valueSet(staged, columns, keys)), context);
  else await attempt(builder.set(valueSet(staged, columns, keys, binderFor(builder))).execute(), context);
  await readAutomaticColumns(manager, plan, entity, key);
}

/** For the listeners that run after an update. */
async function readAutomaticColumns(
  manager: EntityManager,
  plan: Plan,
  entity: AnyModel,
  key: unknown[],
): Promise<void> {
  const columns = plan.columns.filter(({ column }) => column.isVersion || column.isUpdateDate || column.asExpression);
  if (columns.length === 0) return;
  const builder = selectFrom(manager, plan);
  const rawOf = selectColumns(builder, plan, ROW, columns);
  const result = await builder.where(hasKeySql(plan, [key], binderFor(builder), ROW)).getRawOne();
  const raw = result ? rawOf(result) : [];
  for (const [at, value] of raw.entries())
    writeProperty(entity, columns[at]?.column as Column, columns[at]?.read(value));
}
