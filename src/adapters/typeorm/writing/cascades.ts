import type { EntityManager } from 'typeorm';
import type { AnyModel } from '../../../metadata/fields/context.js';
import { memberPath } from '../../../metadata/paths.js';
import { holdsKey, isToMany, pathOf, readProperty, writeProperty } from '../metadata.js';
import type { PlannedRelation } from '../plan.js';
import { Loader } from '../reading/loader.js';
import { keyText, type Row } from '../reading/row.js';
import { binderFor, hasKeySql, ROW, selectFrom } from '../sql.js';
import {
  asEntity,
  keepCopies,
  listOf,
  type StagedRelation,
  type StagedRow,
  stageInsert,
  stageUpdate,
} from './staging.js';

/** Gives a stored entity what another object with its key has. */
function copyInto({ metadata, entity }: Row, source: AnyModel): void {
  for (const property of [
    ...metadata.columns.filter(({ isVirtual, isPrimary }) => !isVirtual && !isPrimary),
    ...metadata.relations,
  ]) {
    const value = readProperty(source, property);
    if (value !== undefined) writeProperty(entity, property, value);
  }
}

/**
 * Stages the relations that the list of changes does not name. A setter or `values` may have changed them, and a listener their columns. So
 * they are written as TypeORM's `save` would: links always, and the rows themselves where the relation has `cascade`.
 */
export class Cascades {
  readonly #staged = new Set<object>();

  constructor(private readonly manager: EntityManager) {}

  async stage(root: StagedRow): Promise<void> {
    this.#note(root);
    await this.#complete(root);
  }

  #note({ entity, relations }: StagedRow): void {
    this.#staged.add(entity);
    for (const { rows = [] } of relations) for (const row of rows) this.#note(row);
  }

  async #complete(owner: StagedRow): Promise<void> {
    const { plan, metadata, entity, relations } = owner;
    for (const relation of metadata.relations) {
      const isStaged = relations.some(({ planned }) => pathOf(planned.relation) === pathOf(relation));
      if (isStaged || relation.isLazy || !relation.persistenceEnabled || readProperty(entity, relation) === undefined)
        continue;
      relations.push(
        await this.#stageRelation(owner, plan.relationAt(pathOf(relation)) ?? plan.planRelation(relation)),
      );
    }
    for (const { rows = [] } of relations) for (const row of rows) await this.#complete(row);
  }

  /** Compares with what the property held after loading, since a listener or an initialiser may have filled or filtered it. */
  async #stageRelation(owner: StagedRow, planned: PlannedRelation): Promise<StagedRelation> {
    const { relation } = planned;
    const plan = planned.plan();
    const path = memberPath(owner.path, pathOf(relation));
    // An application may give a relation the bare key.
    const asMember = (given: unknown): AnyModel =>
      (typeof given === 'object' ? given : plan.metadata.ensureEntityIdMap(given)) as AnyModel;
    const keyOf = (given: unknown): string => keyText(plan.keyIn(asMember(given)));
    const held = owner.stored && readProperty(owner.stored.before, relation);
    const heldMembers = new Set(listOf(held));
    const heldKeys = held === undefined ? undefined : new Set(listOf(held).map(keyOf));
    const left = new Map(
      (owner.stored ? await this.#rowsOf(owner.stored.row, planned) : []).map((row) => [keyOf(row.entity), row]),
    );
    const [rows, linked, members]: [StagedRow[], object[], unknown[]] = [[], [], []];
    for (const given of listOf(readProperty(owner.entity, relation))) {
      const [member, key] = [asMember(given), keyOf(given)];
      const kept = left.get(key);
      left.delete(key);
      const isAdded = !kept && !heldMembers.has(given);
      const added =
        isAdded && (await this.#isNew(member, planned)) ? stageInsert(plan, asEntity(plan, member), path) : undefined;
      const staged = kept ? this.#stageKept(kept, member, planned, path) : added;
      if (staged) this.#note(staged);
      if (staged) rows.push(staged);
      if (isAdded && !added && plan.metadata.hasId(member)) linked.push(member);
      members.push(added?.entity ?? given);
    }
    if (members.length > 0) writeProperty(owner.entity, relation, isToMany(relation) ? members : members[0]);
    const unlinked = [...left].flatMap(([key, row]) => (heldKeys?.has(key) === false ? [] : row));
    return holdsKey(relation) ? { planned, path, rows } : { planned, path, rows, linked, unlinked };
  }

  async #isNew(member: AnyModel, { relation, field, isOwned, plan }: PlannedRelation): Promise<boolean> {
    if (this.#staged.has(member) || !(isOwned || relation.isCascadeInsert)) return false;
    if (isOwned || !plan().metadata.hasId(member)) return true;
    // A picked record that has been deleted meanwhile is not to be made again.
    return field === undefined && !(await this.#load(plan(), plan().keyIn(member), []));
  }

  /** Only a row that this transaction has read is written. Any other object may be out of date, and is only linked. */
  #stageKept(
    row: Row,
    member: AnyModel,
    { relation, isOwned, field }: PlannedRelation,
    path: string,
  ): StagedRow | undefined {
    const isPicked = field !== undefined && !isOwned && member !== row.entity;
    if (!(isOwned || relation.isCascadeUpdate) || isPicked || this.#staged.has(row.entity)) return undefined;
    const applyTo = (): void => (member === row.entity ? undefined : copyInto(row, member));
    return stageUpdate(row, { path, stored: undefined, changes: [], applyTo });
  }

  async #rowsOf(owner: Row, planned: PlannedRelation): Promise<readonly Row[]> {
    const loaded = owner.related.get(planned.relation);
    if (loaded || holdsKey(planned.relation)) return loaded ?? [];
    const again = await this.#load(owner.plan, owner.key, [planned]);
    return again?.related.get(planned.relation) ?? [];
  }

  async #load(plan: Row['plan'], key: unknown[], relations: PlannedRelation[]): Promise<Row | undefined> {
    const [loader, builder] = [new Loader(this.manager), selectFrom(this.manager, plan)];
    const [row] = await loader.load(builder.where(hasKeySql(plan, [key], binderFor(builder), ROW)), plan, relations);
    keepCopies(loader.rows);
    return row;
  }
}
