import type { DataSource, EntityMetadata } from 'typeorm';
import { leafOf } from '../../metadata/compile/compile-field.js';
import type { CompiledModel } from '../../metadata/compile/compiled-model.js';
import type { Registry } from '../../metadata/compile/registry.js';
import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import type { AnyClass } from '../../metadata/fields/field-type.js';
import { memberPath } from '../../metadata/paths.js';
import type { Dialect } from './dialects/dialect.js';
import { dialectOf } from './dialects/index.js';
import { type Column, hasProperty, isPlainProperty, pathOf, type Relation, readProperty } from './metadata.js';
import { ColumnValues } from './values.js';

/** A relation that is loaded: one that the model shows, or an eager one. */
export interface PlannedRelation {
  readonly relation: Relation;
  readonly field: CompiledField | undefined;
  /** Whether the form edits its rows, where otherwise it picks them. */
  readonly isOwned: boolean;
  /** How its rows are loaded. Models may nest without end, so this is worked out when it is asked for. */
  plan(): Plan;
  /** The relations to load for its rows, where those are not all of their plan's. */
  readonly below?: readonly PlannedRelation[];
}

/** How an entity is read and written for a model: which field each column and relation has. */
export class Plan {
  readonly dialect: Dialect;
  readonly columns: readonly ColumnValues[];
  readonly keys: readonly ColumnValues[];
  /** The columns whose field may hold another type than their entity does. */
  readonly converted: readonly ColumnValues[];
  readonly relations: readonly PlannedRelation[];
  /** By their paths through embedded objects. */
  readonly fields = new Map<string, CompiledField>();

  constructor(
    readonly metadata: EntityMetadata,
    readonly dataSource: DataSource,
    shown: readonly CompiledModel[],
    readonly models?: Registry,
    /** The relations that are left alone, though they are fields or eager. */
    readonly unloaded: readonly string[] = [],
  ) {
    this.dialect = dialectOf(dataSource);
    for (const model of shown) this.#addFields(model, '');
    const fieldOf = (column: Column): CompiledField | undefined =>
      isPlainProperty(column) ? this.fields.get(pathOf(column)) : undefined;
    this.columns = metadata.columns.map((column) => new ColumnValues(column, fieldOf(column), dataSource));
    this.converted = this.columns.filter(({ field, type }) => field && (type?.toField ?? type?.fromField));
    this.keys = metadata.primaryColumns.map((column) => this.valuesOf(column));
    this.relations = metadata.relations
      .filter(
        (relation) => (relation.isEager || this.fields.has(pathOf(relation))) && !unloaded.includes(pathOf(relation)),
      )
      .map((relation) => this.planRelation(relation));
  }

  valuesOf(column: Column): ColumnValues {
    return this.columns[this.placeOf(column)] as ColumnValues;
  }

  /** Two relations that share a foreign key each have a copy of its column. */
  placeOf(column: Column): number {
    const at = this.metadata.columns.indexOf(column);
    return at >= 0 ? at : this.metadata.columns.findIndex(({ databaseName }) => databaseName === column.databaseName);
  }

  /** The stored value of one of an entity's columns. */
  storedIn(entity: object, column: Column): unknown {
    const { referencedColumn, relationMetadata } = column;
    const value = readProperty(entity, column);
    const isRelated =
      referencedColumn && relationMetadata && !isPlainProperty(column) && typeof value === 'object' && value !== null;
    return isRelated
      ? planFor(relationMetadata.inverseEntityMetadata, this.dataSource).storedIn(value, referencedColumn)
      : this.valuesOf(column).store(value);
  }

  keyIn(entity: object): unknown[] {
    return this.keys.map(({ column }) => this.storedIn(entity, column));
  }

  columnAt(path: string): ColumnValues | undefined {
    return this.columns.find(({ column }) => hasProperty(column) && pathOf(column) === path);
  }

  relationAt(path: string): PlannedRelation | undefined {
    return this.relations.find(({ relation }) => pathOf(relation) === path);
  }

  #addFields(model: CompiledModel, prefix: string): void {
    for (const field of model.fields) {
      const path = memberPath(prefix, field.name);
      if (!this.fields.has(path)) this.fields.set(path, field);
      if (this.metadata.findEmbeddedWithPropertyPath(path))
        for (const inner of this.models?.modelsIn(field) ?? []) this.#addFields(inner, path);
    }
  }

  planRelation(relation: Relation): PlannedRelation {
    const { dataSource, models } = this;
    const field = this.fields.get(pathOf(relation));
    const isOwned = field !== undefined && leafOf(field).shape === 'object';
    const related = relation.inverseEntityMetadata;
    const plan = (): Plan =>
      isOwned && models ? planFor(related, dataSource, models.modelsIn(field), models) : planFor(related, dataSource);
    return { relation, field, isOwned, plan };
  }
}

const known = new WeakMap<object, { shown: readonly CompiledModel[]; plan: Plan }[]>();

/** Without models, the plan has the eager relations alone, as TypeORM's `find` has. */
export function planFor(
  metadata: EntityMetadata,
  dataSource: DataSource,
  shown: readonly CompiledModel[] = [],
  models?: Registry,
  unloaded: readonly string[] = [],
): Plan {
  const plans = known.get(shown[0] ?? metadata) ?? [];
  const isSame = (other: readonly CompiledModel[]): boolean =>
    other.length === shown.length && other.every((model, at) => model === shown[at]);
  const found = plans.find(
    (each) => each.plan.metadata === metadata && isSame(each.shown) && each.plan.unloaded.join() === unloaded.join(),
  );
  if (found) return found.plan;
  // Under single table inheritance, a row may be of a subclass that has more fields.
  const subclasses = metadata.childEntityMetadatas
    .map(({ target }) => target as AnyClass)
    .filter((type) => shown.some((model) => type.prototype instanceof model.type));
  const all = [...shown, ...subclasses.flatMap((type) => models?.model(type) ?? [])];
  const plan = new Plan(metadata, dataSource, all, models, unloaded);
  known.set(shown[0] ?? metadata, [...plans, { shown, plan }]);
  return plan;
}
