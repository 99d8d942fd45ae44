import type { Request } from 'express';
import type { Form } from '../../binding/form.js';
import { asModel } from '../../binding/saving/to-model.js';
import type { CompiledModel } from '../../metadata/compile/compiled-model.js';
import { InputError } from '../../metadata/decorators/shape.js';
import type { AnyModel } from '../../metadata/fields/context.js';
import type { ModelClass } from '../../metadata/fields/field-type.js';
import type { Environment } from '../../metadata/instances/environment.js';
import { tokenOf } from '../../metadata/instances/value-text.js';
import { ModelError } from '../../metadata/model-error.js';
import { splitPath } from '../../metadata/paths.js';
import type { HtmlHelper } from '../../rendering/helpers/html-helper.js';
import type { TemplateField } from '../../rendering/helpers/template-field.js';
import { RequestError } from '../../rules/limits.js';
import { stateIn } from '../../tables/address.js';
import type { TableDefinition } from '../../tables/definition.js';
import { defineTable } from '../../tables/definition.js';
import type { RowAction, TableOptions } from '../../tables/query.js';
import type { Store, StoredModel } from '../../tables/store.js';
import { StoreRefusal } from '../../tables/store.js';
import { queryOf } from '../body/reader.js';
import { type Action, missing, running } from '../controllers/action.js';
import type { ActionContext } from '../controllers/decorators.js';
import { listTitle } from '../controllers/respond.js';
import { ActionResult, redirect } from '../controllers/results.js';
import type { ModelOptions } from '../model-options.js';
import type { Services } from '../services.js';
import { tableResult } from './table.js';

export const ACTIONS = {
  index: { path: '/', isPost: false },
  blank: { path: '/new', isPost: false },
  create: { path: '/new', isPost: true },
  details: { path: '/:id', isPost: false },
  edit: { path: '/:id/edit', isPost: false },
  update: { path: '/:id/edit', isPost: true },
  confirm: { path: '/:id/delete', isPost: false },
  remove: { path: '/:id/delete', isPost: true },
};

/** The name of one of the actions of `crud`. */
export type CrudAction = keyof typeof ACTIONS;

const NAMES = Object.keys(ACTIONS) as CrudAction[];

interface Owner {
  readonly store: Store;
  can(action: CrudAction, request: Request, row?: AnyModel): boolean | Promise<boolean>;
}

export function soleKeyOf({ keys: [key, another], type }: CompiledModel): string {
  if (key && !another) return key.name;
  throw new ModelError(`crud needs exactly one key to find a ${type.name} by. Write @Key() on its id.`);
}

/** A row is called by its first column, or as "Order 12" where that is a number. */
function nameOf(html: HtmlHelper<AnyModel>, field: TemplateField, { columns: [first] }: TableDefinition): string {
  const cell = first && field.child(first.name);
  const text = cell ? html.displayTextFor(cell) : '';
  return text && !first?.numberStyle ? text : `${html.displayNameFor()} ${text}`.trim();
}

/** The actions of `crud`, for one request. */
export class CrudPages {
  readonly #services: Services;
  readonly #action: Action;
  readonly #request: Request;
  readonly #environment: Environment;
  readonly #model: CompiledModel;
  readonly #stored: StoredModel;
  /** The table's state, which every link carries. */
  readonly #state: string;

  constructor(
    private readonly owner: Owner,
    private readonly type: ModelClass,
    private readonly options: TableOptions<AnyModel>,
    private readonly context: ActionContext,
  ) {
    this.#request = context.request;
    ({ services: this.#services, action: this.#action } = running.get(context.request) as {
      services: Services;
      action: Action;
    });
    this.#environment = this.#services.environments.of(context.request);
    this.#model = this.#environment.models.model(type);
    this.#stored = { key: soleKeyOf(this.#model), fields: this.#model.fields.map(({ name }) => name) };
    this.#state = stateIn(queryOf(context.request));
  }

  async index(): Promise<ActionResult> {
    await this.#demand('index');
    const { message } = this.#environment;
    const actions: RowAction<AnyModel>[] = [
      ...(this.options.actions ?? []),
      { label: message('edit'), href: (row) => this.#link('edit', row) },
      { label: message('delete'), href: (row) => this.#link('confirm', row) },
    ];
    const extras = {
      create: await this.#link('blank'),
      linkOf: (row: object) => this.#link('details', row as AnyModel),
    };
    return tableResult(
      this.type,
      (query) => this.owner.store.list(query, this.#request),
      { ...this.options, actions },
      extras,
    );
  }

  async blank(): Promise<ActionResult> {
    await this.#demand('blank');
    return this.#page(['blank', 'edit'], 'Pages/Edit', undefined);
  }

  async create(): Promise<unknown> {
    await this.#demand('create');
    const form = await this.context.bind<AnyModel>(this.type as ModelClass<AnyModel>);
    return this.#save(form, async () => {
      const saved = await this.owner.store.create(form, this.#request, this.#stored);
      if (typeof saved !== 'object' || !saved)
        throw new TypeError("A store's create must return the saved row, with its key.");
      return asModel(this.type, saved);
    });
  }

  async details(): Promise<ActionResult> {
    return this.#page(['details'], 'Pages/Record', await this.#find('details'));
  }

  async edit(): Promise<ActionResult> {
    return this.#page(['edit'], 'Pages/Edit', await this.#find('edit'));
  }

  async update(): Promise<unknown> {
    const form = await this.context.bind(await this.#find('update'), { merges: true } as ModelOptions<AnyModel>);
    return this.#save(form, async () => {
      await this.owner.store.update(this.#id, form, this.#request, this.#stored);
      return form.model;
    });
  }

  async confirm(): Promise<ActionResult> {
    return this.#page(['confirm'], 'Pages/Delete', await this.#find('confirm'));
  }

  async remove(): Promise<ActionResult> {
    const row = await this.#find('remove');
    try {
      await this.owner.store.remove(this.#id, this.#request, this.#stored);
    } catch (error) {
      const message = this.#messageOf(error);
      this.context.response.status(422);
      return this.#page(['confirm'], 'Pages/Delete', row, message);
    }
    return redirect(this.#url('index') as string, { notice: this.#environment.message('deleted') });
  }

  get #id(): string {
    return this.context.params.id as string;
  }

  async #may(action: CrudAction, row?: AnyModel): Promise<boolean> {
    for (const name of NAMES)
      if (ACTIONS[name].path === ACTIONS[action].path && !(await this.owner.can(name, this.#request, row)))
        return false;
    return true;
  }

  async #demand(action: CrudAction, row?: AnyModel): Promise<void> {
    if (!(await this.#may(action, row))) throw new RequestError(403, 'You may not do this.');
  }

  async #find(action: CrudAction): Promise<AnyModel> {
    const found = await this.owner.store.get(this.#id, this.#request, this.#stored);
    if (!found) throw missing();
    const row = asModel(this.type, found);
    await this.#demand(action, row);
    return row;
  }

  #url(action: CrudAction, row?: AnyModel): string | undefined {
    const { key } = this.#stored;
    const id = row && tokenOf(this.#model.field(key), row[key], this.#environment);
    if (id !== undefined && /^\.{0,2}$/.test(id)) return undefined;
    const [path = ''] = this.#services.urls
      .urlFor(this.#action.type, action, { ...this.context.params, id }, this.#request)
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

  async #link(action: CrudAction, row?: AnyModel): Promise<string | undefined> {
    return (await this.#may(action, row)) ? this.#url(action, row) : undefined;
  }

  /** The application's view of one of these names, else the built-in page. */
  async #page(names: string[], builtIn: string, row: AnyModel | undefined, error?: string): Promise<ActionResult> {
    const { folder } = this.#action;
    const templates = this.#services.renderer.templates(folder);
    const name = names.map((each) => `${folder}/${each}`).find((each) => templates.all(each).length > 0) ?? builtIn;
    const { title, columns } = this.options;
    const record = {
      error,
      isNew: !row,
      nameOf: (html: HtmlHelper<AnyModel>, field: TemplateField) =>
        nameOf(html, field, defineTable(this.#model, { columns }, false)),
      listTitle: listTitle(this.#environment, this.#action, title),
      list: await this.#link('index'),
      details: row && (await this.#link('details', row)),
      edit: row && (await this.#link('edit', row)),
      confirm: row && (await this.#link('confirm', row)),
    };
    return new ActionResult({
      kind: 'view',
      name,
      model: row ?? this.type,
      data: { record },
      merges: row !== undefined,
    });
  }

  #messageOf(error: unknown): string {
    if (error instanceof StoreRefusal) return this.#environment.message(error.key);
    if (error instanceof InputError) return this.#environment.translate?.(error.message) ?? error.message;
    throw error;
  }

  async #save(form: Form<AnyModel>, write: () => Promise<AnyModel>): Promise<unknown> {
    if (!form.isValid) return form;
    let saved: AnyModel;
    try {
      saved = await write();
    } catch (error) {
      const message = this.#messageOf(error);
      const { path = '' } = error as InputError;
      form.addError(this.#model.find(splitPath(path)[0] ?? '') ? path : '', message);
      return form;
    }
    return redirect((await this.#link('details', saved)) ?? (this.#url('index') as string), {
      notice: this.#environment.message('saved'),
    });
  }
}
