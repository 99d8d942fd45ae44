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
 * Stages the relations that the list of changes does not name. A setter, a listener or `values` may have changed them, and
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

  async #stageRelation(owner: StagedRow, planned: PlannedRelation): Promise<StagedRelation> {
    const { relation, isOwned } = planned;
    const plan = planned.plan();
    const path = memberPath(owner.path, pathOf(relation));
    const before = owner.stored ? await this.#rowsOf(owner.stored.row, planned) : [];
    const left = new Map(before.map((row) => [keyText(plan.keyIn(row.entity)), row]));
    const [rows, linked, members]: [StagedRow[], object[], unknown[]] = [[], [], []];
    for (const given of listOf(readProperty(owner.entity, relation))) {
      // An application may give a relation the bare key.
      const member = typeof given === 'object' ? given : (plan.metadata.ensureEntityIdMap(given) as AnyModel);
      const key = keyText(plan.keyIn(member));
      const kept = left.get(key);
      left.delete(key);
      const mayInsert = !kept && !this.#staged.has(member) && (isOwned || relation.isCascadeInsert);
      const row = kept ?? (mayInsert && !isOwned ? await this.#find(member, planned) : undefined);
      const staged =
        mayInsert && !row
          ? stageInsert(plan, asEntity(plan, member), path)
          : row && this.#stageStored(row, member, planned, path);
      if (staged) {
        this.#note(staged);
        rows.push(staged);
      }
      const isInserted = staged && !staged.stored;
      if (!kept && !isInserted && plan.metadata.hasId(member)) linked.push(member);
      members.push(isInserted ? staged.entity : given);
    }
    if (members.length > 0) writeProperty(owner.entity, relation, isToMany(relation) ? members : members[0]);
    return holdsKey(relation) ? { planned, path, rows } : { planned, path, rows, linked, unlinked: [...left.values()] };
  }

  #stageStored(
    row: Row,
    member: AnyModel,
    { relation, isOwned, field }: PlannedRelation,
    path: string,
  ): StagedRow | undefined {
    // A record that was picked came from a lookup, before the transaction, and so may be out of date.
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

  async #find(member: AnyModel, { plan }: PlannedRelation): Promise<Row | undefined> {
    return plan().metadata.hasId(member) ? this.#load(plan(), plan().keyIn(member), []) : undefined;
  }

  async #load(plan: Row['plan'], key: unknown[], relations: PlannedRelation[]): Promise<Row | undefined> {
    const [loader, builder] = [new Loader(this.manager), selectFrom(this.manager, plan)];
    const [row] = await loader.load(builder.where(hasKeySql(plan, [key], binderFor(builder), ROW)), plan, relations);
    keepCopies(loader.rows);
    return row;
  }
}
