import type { Request } from 'express';
import type { Form } from '../binding/form.js';
import { asModel } from '../binding/saving/to-model.js';
import { aroundActions, startUpChecks } from '../http/controllers/action.js';
import type { ActionContext } from '../http/controllers/decorators.js';
import { Get, Post } from '../http/controllers/decorators.js';
import type { ActionResult } from '../http/controllers/results.js';
import { type ServedModel, servedModels } from '../http/record-links.js';
import type { Registry } from '../metadata/compile/registry.js';
import type { AnyModel } from '../metadata/fields/context.js';
import type { ModelClass } from '../metadata/fields/field-type.js';
import type { FieldOf, TableOptions } from '../tables/query.js';
import type { Store } from '../tables/store.js';
import { ACTIONS, type CrudAction, RELATED_ACTIONS, type RelatedAction } from './actions.js';
import { PICKING, withParameters } from './addresses.js';
import { changeRelated, pickRelated } from './attaching.js';
import { type CrudDefinition, type CrudSettings, defineCrud } from './definition.js';
import { deletePage, removeRecord } from './deleting.js';
import { Once } from './once.js';
import { runOverride } from './overrides.js';
import { listPage, recordPage } from './pages.js';
import { prefilled } from './prefill.js';
import { assertRelated, relatedLists } from './related.js';
import { type CrudOwner, CrudRequest, type CrudSetup, setups } from './request.js';
import { createRecord, updateRecord } from './saving.js';

/** The options of `crud`: those of its table, and who may do what. */
export interface CrudOptions<Model> extends TableOptions<Model> {
  /** To-many relations to list on a record's page, in place of being on its form. Each needs a `crud` in the same router. */
  related?: readonly FieldOf<Model>[];
  /** False hides the link and refuses the request. A page and its post, such as `edit` and `update`, both need true. */
  can?(action: CrudAction, request: Request, row?: Model): boolean | Promise<boolean>;
}

type Result<Model> = Promise<ActionResult | Form<Model> | Model | null | undefined>;

/** The controller that `crud` gives. A subclass may override any action, and `can` and merging still apply to it. */
export interface Crud<Model> {
  readonly store: Store<Model>;
  can(action: CrudAction, request: Request, row?: Model): boolean | Promise<boolean>;
  index(context: ActionContext): Result<Model>;
  blank(context: ActionContext): Result<Model>;
  create(context: ActionContext): Result<Model>;
  details(context: ActionContext<'id'>): Result<Model>;
  edit(context: ActionContext<'id'>): Result<Model>;
  update(context: ActionContext<'id'>): Result<Model>;
  confirm(context: ActionContext<'id'>): Result<Model>;
  remove(context: ActionContext<'id'>): Result<Model>;
}

const DEFAULT_ACTIONS: Record<CrudAction | RelatedAction, (crud: CrudRequest) => Promise<unknown>> = {
  index: (crud) => crud.demand('index').then(() => listPage(crud)),
  async blank(crud) {
    await crud.demand('blank');
    return recordPage(crud, ['blank', 'edit'], 'Pages/Edit', undefined, { model: await prefilled(crud) });
  },
  create: (crud) => crud.demand('create').then(() => createRecord(crud)),
  async details(crud) {
    const row = await crud.find('details');
    return recordPage(crud, ['details'], 'Pages/Record', row, { related: await relatedLists(crud, row) });
  },
  edit: async (crud) => recordPage(crud, ['edit'], 'Pages/Edit', await crud.find('edit')),
  update: updateRecord,
  confirm: async (crud) => deletePage(crud, await crud.find('confirm')),
  remove: removeRecord,
  pickRelated,
  changeRelated,
};

/** How other pages link to this controller's. A relation may hold a plain row, or the bare key. */
function served(owner: CrudOwner, setup: CrudSetup): ServedModel {
  const linksFor: ServedModel['linksFor'] = (request, asked) => {
    const crud = new CrudRequest(owner, setup, { request, params: request.params } as ActionContext, asked);
    const asRow = (record: unknown): object =>
      typeof record === 'object' ? (record as object) : { [crud.definition.keys[0] as string]: record };
    return async (record) => {
      if (record !== undefined) return crud.link('details', asModel(setup.type, asRow(record)));
      const blank = await crud.link('blank');
      return blank && withParameters(blank, { [PICKING]: '1' });
    };
  };
  return { type: setup.type, linksFor };
}

function setUp(type: ModelClass, options: CrudSettings, hasCan: CrudSetup['hasCan']): CrudSetup {
  const known = new WeakMap<CrudOwner, CrudDefinition>();
  const definitionFor = (owner: CrudOwner, models: Registry): CrudDefinition => {
    const definition = known.get(owner);
    if (definition && definition.model === models.model(type)) return definition;
    return known.set(owner, defineCrud(type, options, models, owner.store, hasCan(owner))).get(owner) as CrudDefinition;
  };
  return { type, options, hasCan, definitionFor };
}

/** The `check` command sets this, to be told of each use of `crud`. */
export const cruds: { traced?: { type: ModelClass; options: CrudSettings }[] } = {};

/**
 * A controller class to extend, with a table and pages to add, show, edit and delete a row. It is made with a store.
 *
 * @example `@Controller('/customers') class CustomersController extends crud(Customer, { filters: ['tier'] }) {}`
 */
export function crud<Model extends object>(
  type: ModelClass<Model>,
  options: CrudOptions<NoInfer<Model>> = {},
): new (
  store: Store<NoInfer<Model>>,
) => Crud<Model> {
  const { can, ...tableOptions } = options;
  cruds.traced?.push({ type, options: tableOptions as TableOptions<AnyModel> });
  const setup = setUp(
    type,
    tableOptions as TableOptions<AnyModel>,
    (owner) => can !== undefined || isOverridden(owner, 'can'),
  );
  const isOverridden = (owner: object, name: string): boolean =>
    Reflect.get(owner, name) !== Reflect.get(CrudController.prototype, name);
  class CrudController {
    constructor(readonly store: Store<Model>) {
      const lacking = ['list', 'get', 'create', 'update', 'remove'].find(
        (name) => typeof store?.[name as 'get'] !== 'function',
      );
      if (lacking)
        throw new TypeError(
          `${new.target.name} needs a store with a ${lacking} method. Write new ${new.target.name}(arrayStore(rows)).`,
        );
      setups.set(this, setup);
      servedModels.set(this, served(this as CrudOwner, setup));
      startUpChecks.set(this, (models, actions) =>
        assertRelated(setup.definitionFor(this as CrudOwner, models), models, actions),
      );
      const once = new Once();
      aroundActions.set(this, (name, context, run) => {
        if (!Object.hasOwn(ACTIONS, name)) return run();
        const request = (): CrudRequest => new CrudRequest(this as CrudOwner, setup, context);
        const guarded = isOverridden(this, name) ? () => runOverride(request(), name as CrudAction, run) : run;
        return name === 'create' ? once.run(request(), guarded) : guarded();
      });
    }

    can(action: CrudAction, request: Request, row?: Model): boolean | Promise<boolean> {
      return can ? can(action, request, row) : true;
    }
  }
  for (const [name, { path, isPost }] of Object.entries({
    ...ACTIONS,
    ...(options.related?.length ? RELATED_ACTIONS : {}),
  })) {
    const action = {
      writable: true,
      configurable: true,
      value(this: Crud<AnyModel>, context: ActionContext): Promise<unknown> {
        return DEFAULT_ACTIONS[name as CrudAction](new CrudRequest(this, setup, context));
      },
    };
    Object.defineProperty(CrudController.prototype, name, action);
    (isPost ? Post : Get)(path)(CrudController.prototype, name, action);
  }
  return CrudController as never;
}
