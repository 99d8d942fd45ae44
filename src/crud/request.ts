import type { Request } from 'express';
import { asRecord } from '../binding/saving/to-model.js';
import { queryOf } from '../http/body/reader.js';
import { type Action, missing, running } from '../http/controllers/action.js';
import type { ActionContext } from '../http/controllers/decorators.js';
import type { Services } from '../http/services.js';
import type { Registry } from '../metadata/compile/registry.js';
import type { AnyModel } from '../metadata/fields/context.js';
import type { ModelClass } from '../metadata/fields/field-type.js';
import type { Environment } from '../metadata/instances/environment.js';
import { tokenOf } from '../metadata/instances/value-text.js';
import { RequestError } from '../rules/limits.js';
import { stateIn } from '../tables/address.js';
import type { TableOptions } from '../tables/query.js';
import { CrudModel, type Store } from '../tables/store.js';
import { ACTION_NAMES, ACTIONS, type CrudAction } from './actions.js';
import type { CrudDefinition } from './definition.js';

/** A controller that `crud` made. */
export interface CrudOwner {
  readonly store: Store;
  can(action: CrudAction, request: Request, row?: AnyModel): boolean | Promise<boolean>;
}

export interface CrudSetup {
  readonly type: ModelClass;
  readonly options: TableOptions<AnyModel>;
  /** Whether the application has given a `can`, as an option or a method. */
  hasCan(owner: CrudOwner): boolean;
  definitionFor(owner: CrudOwner, models: Registry): CrudDefinition;
}

/** One request to a `crud`: its record, what it may do, and its links. */
export class CrudRequest {
  readonly services: Services;
  readonly action: Action;
  readonly request: Request;
  readonly environment: Environment;
  readonly definition: CrudDefinition;
  /** The table's state, which every link carries. */
  readonly #state: string;

  constructor(
    readonly owner: CrudOwner,
    readonly setup: CrudSetup,
    readonly context: ActionContext,
  ) {
    this.request = context.request;
    ({ services: this.services, action: this.action } = running.get(context.request) as {
      services: Services;
      action: Action;
    });
    this.environment = this.services.environments.of(context.request);
    this.definition = setup.definitionFor(owner, this.environment.models);
    this.#state = stateIn(queryOf(context.request));
  }

  get id(): string {
    return this.context.params.id as string;
  }

  storedModel(mayBindAgain = false): CrudModel {
    return new CrudModel(this.definition.key, this.definition.model, this.environment.models, mayBindAgain);
  }

  async may(action: CrudAction, row?: AnyModel): Promise<boolean> {
    for (const name of ACTION_NAMES)
      if (ACTIONS[name].path === ACTIONS[action].path && !(await this.owner.can(name, this.request, row))) return false;
    return true;
  }

  async demand(action: CrudAction, row?: AnyModel): Promise<void> {
    if (!(await this.may(action, row))) throw new RequestError(403, 'You may not do this.');
  }

  async load(id = this.id): Promise<AnyModel | undefined> {
    const found = await this.owner.store.get(id, this.request, this.storedModel());
    return found ? asRecord(this.setup.type, found) : undefined;
  }

  /** The record in the URL, if the action may have it. */
  async find(action: CrudAction): Promise<AnyModel> {
    const row = await this.load();
    if (!row) throw missing();
    await this.demand(action, row);
    return row;
  }

  idOf(row: AnyModel): string {
    const { key, model } = this.definition;
    return tokenOf(model.field(key), row[key], this.environment);
  }

  url(action: CrudAction, row?: AnyModel): string | undefined {
    const id = row && this.idOf(row);
    if (id !== undefined && /^\.{0,2}$/.test(id)) return undefined;
    const [path = ''] = this.services.urls
      .urlFor(this.action.type, action, { ...this.context.params, id }, this.request)
      .split('?');
    // Escaped, a key of "new" does not lead to the blank form.
    const own =
      action === 'details'
        ? path.replace(
            /\/(n)(ew)$/i,
            (_, first: string, rest: string) => `/%${first.charCodeAt(0).toString(16)}${rest}`,
          )
        : path;
    return own + this.#state;
  }

  async link(action: CrudAction, row?: AnyModel): Promise<string | undefined> {
    return (await this.may(action, row)) ? this.url(action, row) : undefined;
  }
}
