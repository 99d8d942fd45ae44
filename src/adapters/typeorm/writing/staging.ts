import type { EntityMetadata } from 'typeorm';
import { copyData } from '../../../binding/copy/data.js';
import { copyValue } from '../../../binding/copy/working-copy.js';
import type { Change, RowChange, RowsChange } from '../../../binding/saving/change-list.js';
import { leafOf } from '../../../metadata/compile/compile-field.js';
import type { AnyModel } from '../../../metadata/fields/context.js';
import type { AnyClass } from '../../../metadata/fields/field-type.js';
import { numberRows } from '../../../metadata/fields/lists.js';
import { itemPath, memberPath } from '../../../metadata/paths.js';
import { hasProperty, holdsKey, isToMany, pathOf, readProperty, writeProperty } from '../metadata.js';
import type { Plan, PlannedRelation } from '../plan.js';
import { keyText, type Row } from '../reading/row.js';
import { hasSameValues, keyOfStored, savedMeanwhile, seenAs } from './conflicts.js';

// A list of changes is first applied to entities in memory, so that each listener sees the whole record as it will be.

/** An entity that is to be inserted, or that may have to be updated. */
export interface StagedRow {
  readonly plan: Plan;
  readonly metadata: EntityMetadata;
  readonly entity: AnyModel;
  /** Its place in the form. */
  readonly path: string;
  readonly stored?: StoredState;
  readonly relations: StagedRelation[];
}

export interface StoredState {
  /** As it is in the transaction, and as it was when the post was bound. */
  readonly row: Row;
  readonly seen: Row | undefined;
  /** A copy of the entity from before the changes. */
  readonly before: AnyModel;
  /** The properties that the post changed, by their paths. */
  readonly changed: ReadonlySet<string>;
}

export interface StagedRelation {
  readonly planned: PlannedRelation;
  readonly path: string;
  /** The rows that the form edits, and those that it has removed. */
  readonly rows?: readonly StagedRow[];
  readonly removed?: readonly Row[];
  /** Stored entities that were picked, and that no longer are. */
  readonly linked?: readonly object[];
  readonly unlinked?: readonly Row[];
}

export const listOf = (value: unknown): AnyModel[] => [value ?? []].flat() as AnyModel[];

export function copyEntity({ plan, metadata, entity }: Row): AnyModel {
  const copy: AnyModel = metadata.create(undefined, { fromDeserializer: true });
  for (const { column } of plan.columns)
    if (hasProperty(column)) writeProperty(copy, column, copyData(readProperty(entity, column), new Map()));
  for (const relation of metadata.relations.filter(({ isLazy }) => !isLazy)) {
    const value = readProperty(entity, relation);
    if (value !== undefined) writeProperty(copy, relation, Array.isArray(value) ? [...value] : value);
  }
  return copy;
}

/** A view model's row becomes an entity, so that its listeners are called. */
export function asEntity({ metadata }: Plan, value: AnyModel): AnyModel {
  const { target } = metadata;
  return typeof target !== 'function' || value instanceof (target as AnyClass)
    ? value
    : Object.assign(metadata.create(), value);
}

/** Stages a new entity with the rows that its form owns. The form's own objects must have been copied, as saving alters them. */
export function stageInsert(plan: Plan, entity: AnyModel, path: string, staged = new Set<object>()): StagedRow {
  staged.add(entity);
  const metadata = plan.metadata.findInheritanceMetadata(entity);
  const relations = plan.relations.flatMap((planned): StagedRelation | [] => {
    const { relation, isOwned } = planned;
    const related = isOwned && relation.persistenceEnabled ? listOf(readProperty(entity, relation)) : [];
    if (related.length === 0) return [];
    const own = memberPath(path, pathOf(relation));
    const all = related.map((each) => asEntity(planned.plan(), each));
    writeProperty(entity, relation, isToMany(relation) ? all : all[0]);
    const rows = all.flatMap((each, at) =>
      staged.has(each) ? [] : stageInsert(planned.plan(), each, isToMany(relation) ? itemPath(own, at) : own, staged),
    );
    return { planned, path: own, rows };
  });
  return { plan, metadata, entity, path, relations };
}

/** The changes by the entity's own paths, with those inside embedded objects among them. */
function flatten(plan: Plan, changes: readonly Change[], prefix = ''): [string, Change][] {
  return changes.flatMap((change): [string, Change][] => {
    const path = memberPath(prefix, change.field.name);
    const [inner] = change.kind === 'rows' && plan.metadata.findEmbeddedWithPropertyPath(path) ? change.rows : [];
    return inner?.stored ? flatten(plan, inner.changes, path) : [[path, change]];
  });
}

function stageRows(
  change: RowsChange,
  planned: PlannedRelation,
  owner: Row,
  find: (stored: unknown) => Row | undefined,
): StagedRelation {
  const { field, path } = change;
  const plan = planned.plan();
  const rows = change.rows.flatMap((row) => {
    if (!row.stored) {
      const copy = copyValue(leafOf(field), row.value, owner.plan.models as NonNullable<Plan['models']>, new Map());
      return stageInsert(plan, asEntity(plan, copy as AnyModel), row.path);
    }
    const current = find(row.stored);
    if (!current && row.changes.length > 0) throw savedMeanwhile();
    return current ? stageUpdate(current, row) : [];
  });
  const removed = change.removed.flatMap((stored) => {
    const [seen, current] = [seenAs(stored), find(stored)];
    if (seen && current && !hasSameValues(seen, current)) throw savedMeanwhile();
    return current ?? [];
  });
  const entities = rows.map(({ entity }) => entity);
  if (change.isRearranged) numberRows(field, entities);
  writeProperty(owner.entity, planned.relation, isToMany(planned.relation) ? entities : (entities[0] ?? null));
  return { planned, path, rows, removed };
}

function stageRelation(change: Change, planned: PlannedRelation, owner: Row): StagedRelation {
  const plan = planned.plan();
  const current = new Map(owner.related.get(planned.relation)?.map((row) => [keyText(row.key), row]));
  const find = (stored: unknown): Row | undefined => current.get(keyText(keyOfStored(plan, stored as object)));
  if (change.kind === 'rows') return stageRows(change, planned, owner, find);
  const { path } = change;
  if (holdsKey(planned.relation)) return { planned, path };
  const [added, removed] =
    change.kind === 'members' ? [change.added, change.removed] : [listOf(change.to), listOf(change.from)];
  const linked = added.filter((each) => !find(each)) as object[];
  return { planned, path, linked, unlinked: removed.flatMap((each) => find(each) ?? []) };
}

/** Notes how rows are before any setter or listener has run. */
export function keepCopies(rows: readonly Row[]): void {
  for (const row of rows) row.before = copyEntity(row);
}

/** Applies what a post changed in a row to that row as it is now. */
export function stageUpdate(row: Row, change: Omit<RowChange, 'value'>): StagedRow {
  const { plan, metadata, entity, before = copyEntity(row) } = row;
  const changes = flatten(plan, change.changes);
  const ofRelations = changes.flatMap(([path, each]) => {
    const planned = plan.relationAt(path);
    return planned?.relation.persistenceEnabled ? { planned, change: each } : [];
  });
  // Nested rows are found by their primary key, which need not be a field. So `applyTo` is not to reach into them.
  for (const { planned } of ofRelations) writeProperty(entity, planned.relation, undefined);
  change.applyTo(entity);
  const relations = ofRelations.map(({ planned, change: each }) => stageRelation(each, planned, row));
  const stored = {
    row,
    before,
    seen: change.stored && seenAs(change.stored),
    changed: new Set(changes.map(([path]) => path)),
  };
  return { plan, metadata, entity, path: change.path, stored, relations };
}

/** Gives an entity copies of its own of the form's nested objects and rows. */
export function detachFromForm(entity: AnyModel, { fields, models }: Plan): void {
  const copies = new Map();
  for (const [path, field] of fields)
    if (models && path === field.name && field.shape !== 'scalar' && entity[path] && !field.isReadOnly)
      entity[path] = copyValue(field, entity[path], models, copies);
}
