import type { Request } from 'express';
import { asRecord } from '../binding/saving/to-model.js';
import { queryOf } from '../http/body/reader.js';
import { type Action, missing, type Running, running } from '../http/controllers/action.js';
import type { ActionContext } from '../http/controllers/decorators.js';
import { lastParameter } from '../http/controllers/route-paths.js';
import type { Services } from '../http/services.js';
import type { Registry } from '../metadata/compile/registry.js';
import type { AnyModel } from '../metadata/fields/context.js';
import type { ModelClass } from '../metadata/fields/field-type.js';
import type { Environment } from '../metadata/instances/environment.js';
import { tokenOf } from '../metadata/instances/value-text.js';
import { propertyAtPath } from '../metadata/paths.js';
import { RequestError } from '../rules/limits.js';
import { stateIn } from '../tables/address.js';
import { joinId } from '../tables/record-id.js';
import { CrudModel, type Store } from '../tables/store.js';
import { ACTION_NAMES, ACTIONS, type CrudAction, type RelatedAction } from './actions.js';
import type { CrudDefinition, CrudSettings } from './definition.js';

/** A controller that `crud` made. */
export interface CrudOwner {
  readonly store: Store;
  can(action: CrudAction, request: Request, row?: AnyModel): boolean | Promise<boolean>;
}

export interface CrudSetup {
  readonly type: ModelClass;
  readonly options: CrudSettings;
  /** Whether the application has given a `can`, as an option or a method. */
  hasCan(owner: CrudOwner): boolean;
  definitionFor(owner: CrudOwner, models: Registry): CrudDefinition;
}

const ANY_NUMBER = '918273645';

/** By controller. */
export const setups: WeakMap<object, CrudSetup> = new WeakMap();

/** The list of the `crud` for a class, among a router's actions. A controller comes first for its own class. */
export function listActionFor(type: unknown, actions: readonly Action[], own?: object): Action | undefined {
  const lists = actions.filter(({ instance, name }) => name === 'index' && setups.get(instance)?.type === type);
  return lists.find(({ instance }) => instance === own) ?? lists[0];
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
  readonly #aroundNumber = new Map<string, string[]>();

  constructor(
    readonly owner: CrudOwner,
    readonly setup: CrudSetup,
    readonly context: ActionContext,
    { services, action, outer }: Running = running.get(context.request) as Running,
  ) {
    this.request = context.request;
    [this.services, this.action] = [services, action];
    this.environment = this.services.environments.of(context.request);
    this.definition = setup.definitionFor(owner, this.environment.models);
    this.#state = outer ? '' : stateIn(queryOf(context.request));
  }

  get id(): string {
    const { params } = this.context;
    return (params.id ?? params[lastParameter(this.action.path)?.name ?? 'id']) as string;
  }

  storedModel(mayBindAgain = false): CrudModel {
    const { keys, model: compiled, unloaded } = this.definition;
    return new CrudModel(keys, { compiled, models: this.environment.models, unloaded, mayBindAgain });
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
    const { keys, model } = this.definition;
    const textOf = (key: string): string => {
      const field = model.find(key);
      if (field) return tokenOf(field, row[key], this.environment);
      const value = propertyAtPath(row, key);
      return value instanceof Date ? value.toJSON() : String(value ?? '');
    };
    return joinId(keys.map(textOf));
  }

  /** The same request as another `crud` of this router sees it. */
  for(action: Action, context = this.context): CrudRequest {
    const setup = setups.get(action.instance) as CrudSetup;
    return new CrudRequest(action.instance as CrudOwner, setup, context, {
      services: this.services,
      action,
      outer: this.request,
    });
  }

  #pathOf(action: string, id: string | undefined, more?: Record<string, string>): string {
    return this.services.urls
      .urlFor(this.action.type, action, { ...this.context.params, id, ...more }, this.request)
      .split('?')[0] as string;
  }

  url(action: CrudAction | RelatedAction, row?: AnyModel, more?: Record<string, string>): string | undefined {
    const id = row && this.idOf(row);
    if (id !== undefined && /^\.{0,2}$/.test(id)) return undefined;
    // A list has several links a row. Those for a number differ in nothing else, so the route is filled once.
    if (id !== undefined && !more && /^\d+$/.test(id)) {
      const parts = this.#aroundNumber.get(action) ?? this.#pathOf(action, ANY_NUMBER).split(ANY_NUMBER);
      this.#aroundNumber.set(action, parts);
      if (parts.length === 2) return parts[0] + id + parts[1] + this.#state;
    }
    const path = this.#pathOf(action, id, more);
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
    return !this.setup.hasCan(this.owner) || (await this.may(action, row)) ? this.url(action, row) : undefined;
  }
}
