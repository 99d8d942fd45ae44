import type { EntityManager } from 'typeorm';
import type { AnyModel } from '../../../metadata/fields/context.js';
import { holdsKey, isToMany, readProperty, writeProperty } from '../metadata.js';
import type { Plan, PlannedRelation } from '../plan.js';
import { binderFor, columnSql, hasKeySql, isLiveSql, ROW, type Select, selectFrom, slices } from '../sql.js';
import { keyText, type Row, selectColumns, selectRow } from './row.js';

/** More joins than this make a query slow to plan, and MySQL takes 61. */
const MOST_JOINS = 12;

/** A soft-deleted row is left out, except by a field that points at it. Its link stays, since a save writes only changes. */
function joinCondition({ relation, field, plan }: PlannedRelation, alias: string): string | undefined {
  return holdsKey(relation) && field ? undefined : isLiveSql(plan(), alias);
}

/** What a foreign key points at where that row is missing: an entity with the key alone, so that the key is shown. */
function standIn(row: Row, { relation, field, isOwned }: PlannedRelation): AnyModel | null {
  const { joinColumns, inverseEntityMetadata } = relation;
  if (!field || isOwned || !holdsKey(relation) || joinColumns.some((column) => (row.rawOf(column) ?? null) === null))
    return null;
  const entity = inverseEntityMetadata.create();
  for (const column of joinColumns)
    column.referencedColumn?.setEntityValue(entity, row.plan.valuesOf(column).read(row.rawOf(column)));
  return entity;
}

function attach(row: Row, planned: PlannedRelation, rows: readonly Row[]): void {
  const entities = rows.map(({ entity }) => entity);
  writeProperty(
    row.entity,
    planned.relation,
    isToMany(planned.relation) ? entities : (entities[0] ?? standIn(row, planned)),
  );
}

/** Loads rows whole: each relation of their plan, to any depth, with one query for each relation and level. */
export class Loader {
  /** Every row that has been loaded. */
  readonly rows: Row[] = [];
  /** The rows that have relations of their own, by key. One that is met again is not loaded again, so a cycle ends. */
  readonly #met = new Map<Plan, Map<string, Row>>();
  readonly #repeats: (() => void)[] = [];

  constructor(private readonly manager: EntityManager) {}

  /** Runs a query that selects nothing yet. `relations` narrows those of the first level. */
  async load(builder: Select, plan: Plan, relations = plan.relations): Promise<Row[]> {
    const rowOf = selectRow(builder, plan, ROW);
    const joined = relations.filter(({ relation }) => holdsKey(relation)).slice(0, MOST_JOINS);
    const readers = joined.map((planned, at) => {
      builder.leftJoin(`${ROW}.${planned.relation.propertyPath}`, `joined${at}`, joinCondition(planned, `joined${at}`));
      return selectRow(builder, planned.plan(), `joined${at}`);
    });
    const rows: Row[] = [];
    // Left in the driver's array, the results would outlive many collections.
    for (const result of (await builder.getRawMany<AnyModel>()).splice(0)) {
      const row = rowOf(result);
      if (!row) continue;
      for (let at = 0; at < joined.length; at++) {
        const related = readers[at]?.(result);
        row.related.set((joined[at] as PlannedRelation).relation, related ? [related] : []);
      }
      rows.push(row);
    }
    if (relations.some(({ isOwned, relation }) => isOwned || relation.isEager))
      for (const row of rows) this.#firstMet(row);
    await this.#complete(rows, relations);
    await this.#finish(plan, rows);
    return rows;
  }

  #firstMet(row: Row): Row {
    if (row.plan.relations.length === 0) return row;
    const met = this.#met.get(row.plan) ?? new Map<string, Row>();
    const key = keyText(row.key);
    if (!met.has(key)) this.#met.set(row.plan, met.set(key, row));
    return met.get(key) as Row;
  }

  async #complete(rows: readonly Row[], relations: readonly PlannedRelation[]): Promise<void> {
    if (rows.length === 0) return;
    for (const row of rows) this.rows.push(row);
    for (const planned of relations) {
      const { relation } = planned;
      const owners = rows.filter(
        (row) => row.metadata === row.plan.metadata || row.metadata.hasRelationWithPropertyPath(relation.propertyPath),
      );
      for (const slice of slices(owners.filter(({ related }) => !related.has(relation))))
        await this.#fetch(slice, planned);
      const fresh: Row[] = [];
      for (const row of owners) for (const each of this.#attachFresh(row, planned)) fresh.push(each);
      if (fresh.length > 0) await this.#complete(fresh, planned.below ?? planned.plan().relations);
    }
  }

  /** Gives a row those of its related rows that are met for the first time, and the others later. */
  #attachFresh(row: Row, planned: PlannedRelation): readonly Row[] {
    const loaded = row.related.get(planned.relation) as Row[];
    const isRepeat = (each: Row): boolean => !planned.below && this.#firstMet(each) !== each;
    const fresh = loaded.some(isRepeat) ? loaded.filter((each) => !isRepeat(each)) : loaded;
    attach(row, planned, fresh);
    if (fresh === loaded) return fresh;
    const all = loaded.map((each) => this.#firstMet(each));
    row.related.set(planned.relation, all);
    this.#repeats.push(() => attach(row, planned, all));
    return fresh;
  }

  async #fetch(owners: readonly Row[], planned: PlannedRelation): Promise<void> {
    const { relation, field } = planned;
    const [ownerPlan, plan] = [(owners[0] as Row).plan, planned.plan()];
    const builder = selectFrom(this.manager, ownerPlan);
    builder.innerJoin(`${ROW}.${relation.propertyPath}`, 'related', joinCondition(planned, 'related'));
    builder.where(
      hasKeySql(
        ownerPlan,
        owners.map(({ key }) => key),
        binderFor(builder),
        ROW,
      ),
    );
    const ownerKeyOf = selectColumns(builder, ownerPlan, ROW, ownerPlan.keys);
    const rowOf = selectRow(builder, plan, 'related');
    const position = typeof field?.rowOrder === 'string' ? plan.columnAt(field.rowOrder) : undefined;
    if (position?.column.isNullable)
      builder.addOrderBy(`CASE WHEN ${columnSql(plan, position.column, 'related')} IS NULL THEN 1 ELSE 0 END`);
    for (const { column } of [position ?? [], plan.keys].flat()) builder.addOrderBy(columnSql(plan, column, 'related'));
    const lists = new Map(owners.map(({ key }) => [keyText(key), [] as Row[]]));
    for (const result of await builder.getRawMany<AnyModel>())
      lists.get(keyText(ownerKeyOf(result)))?.push(rowOf(result) as Row);
    for (const owner of owners) owner.related.set(relation, lists.get(keyText(owner.key)) as Row[]);
  }

  /** TypeORM walks an entity's relations to call the `AfterLoad` listeners, so those that lead back are set afterwards. */
  async #finish({ metadata, dataSource }: Plan, roots: readonly Row[]): Promise<void> {
    await this.#loadRelationIds();
    const isHeard =
      dataSource.subscribers.length > 0 || this.rows.some((row) => row.metadata.afterLoadListeners.length > 0);
    if (isHeard) {
      const runner = this.manager.queryRunner ?? dataSource.createQueryRunner();
      try {
        await runner.broadcaster.broadcast(
          'Load',
          metadata,
          roots.map(({ entity }) => entity),
        );
      } finally {
        if (runner !== this.manager.queryRunner) await runner.release();
      }
    }
    for (const attachAll of this.#repeats.splice(0)) attachAll();
  }

  /** The properties that have `@RelationId`, which only TypeORM's own queries fill. */
  async #loadRelationIds(): Promise<void> {
    const wanting = this.rows.filter(({ plan }) => plan.metadata.relationIds.length > 0);
    for (const plan of new Set(wanting.map((row) => row.plan))) {
      const idOf = (entity: object): string => JSON.stringify(plan.metadata.getEntityIdMap(entity));
      for (const rows of slices(wanting.filter((row) => row.plan === plan))) {
        const builder = selectFrom(this.manager, plan).select(ROW).callListeners(false);
        const found = await builder
          .where(
            hasKeySql(
              plan,
              rows.map(({ key }) => key),
              binderFor(builder),
              ROW,
            ),
          )
          .getMany();
        const byId = new Map(found.map((entity) => [idOf(entity), entity]));
        for (const { entity } of rows)
          for (const { propertyName } of plan.metadata.relationIds)
            entity[propertyName] = byId.get(idOf(entity))?.[propertyName];
      }
    }
  }

  /** Gives each field its value in the type that it declares. Entities that are to be saved stay as TypeORM has them. */
  convertForFields(): void {
    for (const { plan, entity } of this.rows)
      for (const values of plan.converted) {
        const value = readProperty(entity, values.column);
        const converted = values.toField(value);
        if (converted !== value) writeProperty(entity, values.column, converted);
      }
  }
}
