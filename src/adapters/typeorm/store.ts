import type { Request } from 'express';
import type { DeepPartial, EntityManager, ObjectLiteral, Repository } from 'typeorm';
import { BoundForm } from '../../binding/form.js';
import { changeListOf } from '../../binding/saving/change-list.js';
import type { AnyModel } from '../../metadata/fields/context.js';
import type { AnyClass } from '../../metadata/fields/field-type.js';
import { NotReadyError } from '../../metadata/model-error.js';
import type { TableQuery } from '../../tables/query.js';
import { CrudModel, type KnownModel, type RelationFacts, type Store, StoreRefusal } from '../../tables/store.js';
import { didYouMean } from '../../text/nearest.js';
import {
  type Column,
  isPlainProperty,
  isToMany,
  pathOf,
  type Relation,
  readProperty,
  writeProperty,
} from './metadata.js';
import { assertNotLazy, assertStorable } from './mistakes.js';
import { type Plan, planFor } from './plan.js';
import { dependentsOf } from './reading/dependents.js';
import { exportRows } from './reading/export.js';
import { canQuery } from './reading/filters.js';
import { keyInUrl, orNoMatch } from './reading/keys.js';
import { countRows, listPage } from './reading/list.js';
import { Loader } from './reading/loader.js';
import type { Row } from './reading/row.js';
import { type Scope, scopeOf, selectInScope, type WhereOption } from './reading/scope.js';
import { binderFor, hasKeySql, ROW, selectFrom } from './sql.js';
import { isUnchanged, lockNestedRows, lockRows, remember, savedMeanwhile, seenAs } from './writing/conflicts.js';
import { link, unlink } from './writing/links.js';
import { type NewValues, readNewValues, setRecordValues } from './writing/new-values.js';
import { toRefusal } from './writing/refusals.js';
import { removeRecord, withEagerRelations } from './writing/removal.js';
import { detachFromForm, keepCopies, stageInsert, stageUpdate } from './writing/staging.js';
import { inTransaction } from './writing/transaction.js';
import { Writer } from './writing/writer.js';

/** The options of `typeormStore`. */
export interface TypeormStoreOptions<Entity> {
  /** Which rows can be listed, opened, changed and deleted, such as those of the request's tenant. `[]` is none. */
  where?: WhereOption<Entity, Request>;
  /** Columns to set on each new row, such as the request's tenant. */
  values?: DeepPartial<Entity> | ((request: Request) => DeepPartial<Entity> | Promise<DeepPartial<Entity>>);
}

const OPTION_NAMES = ['where', 'values'];

type Known = KnownModel | undefined;

function modelOf(form: object, model: Known): Known {
  if (!(form instanceof BoundForm)) return model;
  const { root, environment } = form.state;
  return {
    compiled: environment.models.modelOf(root.compiled, form.model),
    models: environment.models,
    unloaded: model?.unloaded,
  };
}

/** The names of the fields that a new record's form has set. */
function offeredBy(form: object): Set<string> {
  const states = form instanceof BoundForm ? form.state.root.fields : [];
  return new Set(states.flatMap((state) => (state?.isPosted ? state.compiled.name : [])));
}

async function find(
  loader: Loader,
  manager: EntityManager,
  plan: Plan,
  key: unknown[],
  scope: Scope,
): Promise<Row | undefined> {
  const builder = selectInScope(manager, plan, scope);
  const [row] = await loader.load(builder.andWhere(hasKeySql(plan, [key], binderFor(builder), ROW)), plan);
  return row;
}

/** A part of a key that is a relation is reached through that. */
const keyPathOf = (column: Column): string =>
  isPlainProperty(column) ? pathOf(column) : `${pathOf(column)}.${column.referencedColumn?.propertyPath}`;

function factsOf({ metadata }: Plan, name: string): RelationFacts | undefined {
  const relation = metadata.relations.find((each) => isToMany(each) && pathOf(each) === name);
  const type = relation?.inverseEntityMetadata.target as AnyClass;
  return (
    relation && {
      type,
      inverse: relation.inverseRelation && pathOf(relation.inverseRelation),
      links: relation.isManyToMany ? relation : undefined,
    }
  );
}

/** `applyTo` leaves a cleared default to the database, but the form showed that default, so the person meant none. */
function keepCleared(entity: AnyModel, model: object, { columns }: Plan): void {
  for (const { column, field } of columns)
    if (field?.defaultValue !== undefined && readProperty(model, column) === null) writeProperty(entity, column, null);
}

/**
 * A store for `crud` over a table. It searches, filters, sorts and pages in SQL. A save writes what the post changed,
 * in one transaction, and what the database refuses becomes a message.
 *
 * @example forms.router(new CustomersController(typeormStore(dataSource.getRepository(Customer))))
 */
export function typeormStore<Entity extends ObjectLiteral, Model = Entity>(
  repository: Repository<Entity>,
  options: TypeormStoreOptions<NoInfer<Entity>> = {},
): Store<Model> {
  const { where, values } = options;
  const unknown = Object.keys(options).find((name) => !OPTION_NAMES.includes(name));
  if (unknown) throw new TypeError(`typeormStore has no option "${unknown}".${didYouMean(unknown, OPTION_NAMES)}`);
  const planOf = (known: Known): Plan =>
    planFor(
      repository.metadata,
      repository.manager.dataSource,
      known ? [known.compiled] : [],
      known?.models,
      known?.unloaded,
    );

  // The application's functions may need a connection, so they are asked before a transaction takes one.
  const newValues = async (request: Request): Promise<NewValues> =>
    readNewValues(
      (typeof values === 'function' ? await values(request) : values) as object | undefined,
      repository.metadata,
    );

  const write = async <Result>(plan: Plan, work: (manager: EntityManager) => Promise<Result>): Promise<Result> => {
    try {
      return await inTransaction(repository.manager, plan, work);
    } catch (error) {
      throw toRefusal(error, { plan, path: '' });
    }
  };

  const list: Store<Model>['list'] = async (query, request = query.request) =>
    listPage(repository.manager, planOf(query.model), query as TableQuery, await scopeOf(where, request));

  const store: Store<Model> = {
    list,

    // A store that is spread into another with a `list` of its own must not export, or promise, what that list would not.
    listInBatches(query, request = query.request) {
      const plan = planOf(query.model);
      if (this?.list !== list || plan.keys.length === 0) return undefined;
      return (async function* () {
        yield* exportRows(repository.manager, plan, query as TableQuery, await scopeOf(where, request));
      })();
    },

    examineModel(type, models) {
      if (!repository.manager.dataSource.isInitialized)
        throw new NotReadyError(
          'typeormStore needs its data source ready. Write await dataSource.initialize() before serving a page.',
        );
      assertNotLazy(repository.metadata, type);
      const plan = planOf({ compiled: models.model(type), models });
      assertStorable(plan);
      return {
        kind: 'typeorm',
        mayLink: this.update === update,
        canQuery: this.list === list ? (field, use) => canQuery(plan, field, use) : undefined,
        keys: plan.keys.length > 1 ? plan.keys.map(({ column }) => keyPathOf(column)) : undefined,
        relationOf: (name) => factsOf(plan, name),
      };
    },

    async get(id, request, model) {
      const plan = planOf(CrudModel.of(model));
      const key = await keyInUrl(plan, id, request);
      if (key === undefined) return null;
      const loader = new Loader(repository.manager);
      const row = await orNoMatch(
        plan,
        find(loader, repository.manager, plan, key, await scopeOf(where, request)),
        undefined,
      );
      loader.convertForFields();
      remember(loader.rows);
      return row?.entity ?? null;
    },

    async create(form, request, model) {
      const plan = planOf(modelOf(form, CrudModel.of(model)));
      const given = await newValues(request);
      return write(plan, async (manager) => {
        const entity: AnyModel = form.applyTo(repository.create());
        detachFromForm(entity, plan);
        keepCleared(entity, (form.model ?? {}) as object, plan);
        const staged = stageInsert(plan, entity, '');
        setRecordValues(staged, given, offeredBy(form));
        await new Writer(manager).save(staged, given);
        return entity;
      });
    },

    async update(id, form, request, model) {
      // An application that wraps the store may hand it a form of its own, of which only `applyTo` is known.
      const isOurs = form instanceof BoundForm;
      const change = isOurs
        ? changeListOf(form)
        : {
            path: '',
            stored: undefined,
            value: {},
            changes: [],
            applyTo: (entity: object) => void form.applyTo(entity),
          };
      if (isOurs && change.changes.length === 0) return;
      const plan = planOf(modelOf(form, CrudModel.of(model)));
      const [key, scope, given] = [
        await keyInUrl(plan, id, request),
        await scopeOf(where, request),
        await newValues(request),
      ];
      if (key === undefined) throw new StoreRefusal('gone');
      await write(plan, async (manager) => {
        await lockRows(manager, plan, [key]);
        await lockNestedRows(manager, plan, change);
        const loader = new Loader(manager);
        const row = await find(loader, manager, plan, key, scope);
        if (!row) throw new StoreRefusal('gone');
        const seen = change.stored && seenAs(change.stored);
        // Locks, conditions and rules have read the whole record.
        if (seen && CrudModel.of(model)?.mayBindAgain && !isUnchanged(seen, row)) throw savedMeanwhile();
        keepCopies(loader.rows);
        await new Writer(manager).save(stageUpdate(row, change), given);
      });
    },

    async dependents(id, request, model) {
      const plan = planOf(CrudModel.of(model));
      const key = await keyInUrl(plan, id, request);
      return key ? dependentsOf(repository.manager, plan, key) : [];
    },

    async setLink(id, { name, row: member, isHeld }, request, model) {
      const plan = planOf(CrudModel.of(model));
      const [key, scope] = [await keyInUrl(plan, id, request), await scopeOf(where, request)];
      const relation = factsOf(plan, name)?.links as Relation;
      await write(plan, async (manager) => {
        if (key) await lockRows(manager, plan, [key]);
        const row = key && (await find(new Loader(manager), manager, plan, key, scope));
        if (!row) throw new StoreRefusal('gone');
        const related = planFor(relation.inverseEntityMetadata, plan.dataSource);
        const linked = selectFrom(manager, plan).innerJoin(`${ROW}.${relation.propertyPath}`, 'related');
        const bind = binderFor(linked);
        linked.where(
          `${hasKeySql(plan, [row.key], bind, ROW)} AND ${hasKeySql(related, [related.keyIn(member)], bind, 'related')}`,
        );
        if ((await countRows(manager, linked)) > 0 !== isHeld)
          await (isHeld ? link : unlink)(manager, relation, row.entity, [member], plan);
      });
    },

    async remove(id, request, model) {
      const plan = planOf(CrudModel.of(model));
      const [key, scope] = [await keyInUrl(plan, id, request), await scopeOf(where, request)];
      if (key === undefined) return;
      const removal = write(plan, async (manager) => {
        await lockRows(manager, plan, [key]);
        const row = await find(new Loader(manager), manager, plan, key, scope);
        if (row) await removeRecord(manager, row, withEagerRelations(row), row.metadata.deleteDateColumn !== undefined);
      });
      await removal.catch((error: unknown) => {
        if (!(error instanceof StoreRefusal)) throw error;
        throw new StoreRefusal(error.key === 'linkBroken' || error.key === 'required' ? 'inUse' : 'refused', {
          ...error.details,
          paths: [],
        });
      });
    },
  };
  const { update } = store;
  return store;
}
