import { isDeepStrictEqual } from 'node:util';
import type { EntityManager, QueryRunner } from 'typeorm';
import { StoreRefusal } from '../../../tables/store.js';
import {
  type Column,
  holdsKey,
  isPlainProperty,
  pathOf,
  type Relation,
  readProperty,
  writeProperty,
} from '../metadata.js';
import type { PlannedRelation } from '../plan.js';
import { keyText } from '../reading/row.js';
import { transformFrom } from '../values.js';
import { Cascades } from './cascades.js';
import { hasSameValues, savedMeanwhile } from './conflicts.js';
import { type ForeignKeys, foreignKeysTo } from './foreign-keys.js';
import { link } from './links.js';
import { type NewValues, setRowValues } from './new-values.js';
import { freePositions } from './positions.js';
import { attempt, pathsOf } from './refusals.js';
import { releaseRows } from './removal.js';
import type { StagedRelation, StagedRow, StoredState } from './staging.js';
import { changedColumns, insertRow, updateRow } from './statements.js';

const NO_KEYS: ForeignKeys = new Map();

/** The to-one relations that point elsewhere than they did, or on a new row anywhere. */
function movedRelations({ metadata, entity, stored, plan }: StagedRow): Relation[] {
  return metadata.relations.filter((relation) => {
    if (!holdsKey(relation) || !relation.persistenceEnabled) return false;
    const target = relation.getEntityValue(entity);
    const keyOf = (each: unknown): string => keyText([...foreignKeysTo(each, relation.joinColumns, plan).values()]);
    if (!stored) return target !== undefined && target !== null;
    const before = relation.getEntityValue(stored.before);
    return target !== undefined && target !== before && (before === undefined || keyOf(target) !== keyOf(before));
  });
}

const foreignKeysOf = ({ entity, plan }: StagedRow, relations: readonly Relation[]): ForeignKeys =>
  new Map(
    relations.flatMap((relation) => [...foreignKeysTo(relation.getEntityValue(entity), relation.joinColumns, plan)]),
  );

/** A foreign key may have a property beside its relation, such as `ownerId`, which listeners read. */
function showKeys({ entity }: StagedRow, keys: ForeignKeys): void {
  for (const [column, key] of keys)
    if (isPlainProperty(column)) writeProperty(entity, column, transformFrom(column, key));
}

const memberName = ({ relation, plan }: PlannedRelation, member: object): string =>
  keyText([relation.inverseEntityMetadata.tablePath, relation.inverseSidePropertyPath, ...plan().keyIn(member)]);

/** Writes staged rows in an order that keeps their foreign and unique keys, and calls their listeners as `save` does. */
export class Writer {
  readonly #afterwards: (() => Promise<void>)[] = [];
  /** The rows that get another owner in this save, and so are no orphans of their old one. */
  readonly #adopted = new Set<string>();
  readonly #broadcaster: QueryRunner['broadcaster'];

  constructor(private readonly manager: EntityManager) {
    this.#broadcaster = (manager.queryRunner as QueryRunner).broadcaster;
  }

  async save(root: StagedRow, newValues: NewValues): Promise<void> {
    await new Cascades(this.manager).stage(root);
    setRowValues(root, newValues);
    await this.#prepare(root);
    await this.#write(root, NO_KEYS);
    for (const call of this.#afterwards) await call();
  }

  /** Makes the entities what a listener expects. */
  async #prepare({ plan, entity, stored, relations }: StagedRow): Promise<void> {
    const isKept = (column: Column): boolean =>
      stored !== undefined && isDeepStrictEqual(readProperty(entity, column), readProperty(stored.before, column));
    for (const values of plan.converted) {
      const value = readProperty(entity, values.column);
      const converted = isKept(values.column) ? value : await values.fromField(value);
      if (converted !== value) writeProperty(entity, values.column, converted);
    }
    // A listener that finds a password in a column with `select: false` takes it for a new one, and hashes it again.
    for (const { column, field } of plan.columns)
      if (field && !column.isSelect && !column.isPrimary && isKept(column) && !stored?.changed.has(pathOf(column)))
        writeProperty(entity, column, undefined);
    for (const { planned, linked = [], rows = [] } of relations) {
      for (const member of planned.relation.isManyToMany ? [] : linked) this.#adopted.add(memberName(planned, member));
      for (const row of rows) await this.#prepare(row);
    }
  }

  async #write(staged: StagedRow, parentKeys: ForeignKeys): Promise<void> {
    const pointedAt = staged.relations.filter(({ planned }) => holdsKey(planned.relation));
    const targets = pointedAt.flatMap(({ rows = [] }) => rows);
    for (const row of targets) if (!row.stored) await this.#write(row, NO_KEYS);
    await (staged.stored ? this.#update(staged, staged.stored) : this.#insert(staged, parentKeys));
    for (const row of targets) if (row.stored) await this.#write(row, NO_KEYS);
    for (const relation of staged.relations)
      if (!pointedAt.includes(relation))
        await attempt(this.#writeRelation(staged, relation), { plan: staged.plan, path: staged.path });
  }

  async #insert(staged: StagedRow, parentKeys: ForeignKeys): Promise<void> {
    const { metadata, entity } = staged;
    const keysNow = (): ForeignKeys => new Map([...foreignKeysOf(staged, movedRelations(staged)), ...parentKeys]);
    // A foreign key may be typed beside its relation, and the two must then agree.
    for (const [column, key] of foreignKeysOf(staged, movedRelations(staged))) {
      const { field } = staged.plan.valuesOf(column);
      const isTyped = field && !field.isReadOnly && field.inEditor && readProperty(entity, column);
      if (isTyped && keyText([key]) !== keyText([staged.plan.storedIn(entity, column)]))
        throw new StoreRefusal('invalid', { paths: pathsOf(column, staged.path) });
    }
    showKeys(staged, keysNow());
    await this.#broadcaster.broadcast('BeforeInsert', metadata, entity);
    await insertRow(this.manager, staged, keysNow());
    this.#afterwards.push(() => this.#broadcaster.broadcast('AfterInsert', metadata, entity));
  }

  async #update(staged: StagedRow, stored: StoredState): Promise<void> {
    const { metadata, entity } = staged;
    const [columns, relations] = [changedColumns(staged, stored), movedRelations(staged)];
    const keys = foreignKeysOf(staged, relations);
    const all = [...columns, ...keys.keys()];
    if (all.length === 0) return;
    if (stored.seen && !hasSameValues(stored.seen, stored.row, all)) throw savedMeanwhile();
    const isContradicted = (column: Column): boolean =>
      keys.has(column) && keyText([keys.get(column)]) !== keyText([staged.plan.storedIn(entity, column)]);
    const refused = all.find(
      (column) =>
        (!column.isUpdate && stored.changed.has(pathOf(column))) ||
        (columns.includes(column) && isContradicted(column)),
    );
    if (refused) throw new StoreRefusal('invalid', { paths: pathsOf(refused, staged.path) });
    showKeys(staged, keys);
    await this.#broadcaster.broadcast('BeforeUpdate', metadata, entity, stored.before, columns, relations);
    const [finalColumns, finalRelations] = [
      changedColumns(staged, stored).filter(({ isUpdate }) => isUpdate),
      movedRelations(staged),
    ];
    const finalKeys = new Map([...foreignKeysOf(staged, finalRelations)].filter(([{ isUpdate }]) => isUpdate));
    if (finalColumns.length + finalKeys.size === 0) return;
    await updateRow(
      this.manager,
      staged,
      finalColumns.filter((column) => !finalKeys.has(column)),
      finalKeys,
    );
    this.#afterwards.push(() =>
      this.#broadcaster.broadcast('AfterUpdate', metadata, entity, stored.before, finalColumns, finalRelations),
    );
  }

  /** Removals come first and additions last, so that a unique value can pass from an old row to a new one. */
  async #writeRelation(
    owner: StagedRow,
    { planned, rows = [], removed = [], linked = [], unlinked = [] }: StagedRelation,
  ): Promise<void> {
    const { relation } = planned;
    const { manager } = this;
    const orphans = [...removed, ...unlinked].filter(({ entity }) => !this.#adopted.has(memberName(planned, entity)));
    if (owner.stored) await releaseRows(manager, owner.stored.row, planned, orphans);
    await freePositions(manager, planned, rows);
    const added = rows.filter(({ stored }) => !stored);
    const columns = relation.isManyToMany ? [] : (relation.inverseRelation?.joinColumns ?? []);
    const parentKeys = foreignKeysTo(owner.entity, columns, owner.plan);
    for (const row of [...rows.filter(({ stored }) => stored), ...added]) await this.#write(row, parentKeys);
    const members = relation.isManyToMany ? [...linked, ...added.map(({ entity }) => entity)] : linked;
    await link(manager, relation, owner.entity, members, owner.plan);
  }
}
