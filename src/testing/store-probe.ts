import type { Request } from 'express';
import type { BoundForm, Form } from '../binding/form.js';
import { asRecord } from '../binding/saving/to-model.js';
import type { Forms } from '../create-forms.js';
import { defineCrud } from '../crud/definition.js';
import type { CompiledModel } from '../metadata/compile/compiled-model.js';
import type { AnyModel } from '../metadata/fields/context.js';
import type { ModelClass } from '../metadata/fields/field-type.js';
import type { Environment } from '../metadata/instances/environment.js';
import { tokenOf } from '../metadata/instances/value-text.js';
import type { TableQuery } from '../tables/query.js';
import { CrudModel, type Store } from '../tables/store.js';
import { type Changes, submit } from './submit.js';

/** Uses a store as `crud` does, with no server: it renders a form, fills it in, and hands it over. */
export class StoreProbe {
  /** The ids of the rows that it has added. */
  readonly added = new Set<string>();
  readonly model: CompiledModel;
  readonly stored: CrudModel;

  private constructor(
    private readonly type: ModelClass,
    readonly store: Store,
    private readonly forms: Forms,
    readonly request: Request,
    private readonly environment: Environment,
  ) {
    const { keys, model } = defineCrud(type, {}, environment.models, store);
    this.model = model;
    this.stored = new CrudModel(keys, { compiled: model, models: environment.models });
  }

  static async open(type: ModelClass, store: Store, forms: Forms, request: Request): Promise<StoreProbe> {
    const { environment } = ((await forms.bind(type, '')) as unknown as BoundForm).state;
    return new StoreProbe(type, store, forms, request, environment);
  }

  idOf(row: object): string {
    const { key } = this.stored;
    return tokenOf(this.model.field(key), (row as AnyModel)[key], this.environment);
  }

  async get(id: string): Promise<AnyModel | undefined> {
    const row = await this.store.get(id, this.request, this.stored);
    return row ? asRecord(this.type, row) : undefined;
  }

  /** The form of a stored row, or with no id the new form, after some entries. */
  async fillIn(id: string | undefined, entries: Changes): Promise<Form<AnyModel>> {
    const subject = id === undefined ? this.type : await this.get(id);
    if (!subject) throw new Error(`get("${id}") gave nothing, though create has just given that key.`);
    const page = (await this.forms.html(subject)).editorForModel();
    const form = await this.forms.bind<AnyModel>(subject as AnyModel, submit(page, entries));
    if (!form.isValid) throw new Error(`The entries are not valid: ${JSON.stringify(form.errors)}`);
    return form;
  }

  async create(entries: Changes): Promise<string> {
    const row = await this.store.create(await this.fillIn(undefined, entries), this.request, this.stored);
    const id = row ? this.idOf(row) : '';
    if (id === '') throw new Error('create did not give the saved row with its key.');
    this.added.add(id);
    return id;
  }

  async update(id: string, form: Form<AnyModel>): Promise<void> {
    await this.store.update(id, form, this.request, this.stored);
  }

  async remove(id: string): Promise<void> {
    await this.store.remove(id, this.request, this.stored);
    this.added.delete(id);
  }

  /** What a row's form shows in each field that can be edited. */
  async shown(id: string): Promise<Record<string, string> | undefined> {
    const row = await this.get(id);
    const html = row && (await this.forms.html(row));
    const fields = this.model.fields.filter(({ isReadOnly, inEditor }) => inEditor && !isReadOnly);
    return html && Object.fromEntries(fields.map(({ name }) => [name, submit(html.editorFor(name as never))]));
  }

  query(given: Partial<TableQuery> = {}): TableQuery {
    const { key, fields } = this.stored;
    return {
      term: '',
      search: [],
      filters: {},
      sort: [{ field: key, direction: 'asc' }],
      offset: 0,
      limit: 1000,
      columns: fields,
      locale: 'en',
      request: this.request,
      signal: new AbortController().signal,
      model: { compiled: this.model, models: this.environment.models },
      ...given,
    };
  }

  async list(given: Partial<TableQuery> = {}): Promise<{ ids: string[]; total: number }> {
    const { rows, total } = await this.store.list(this.query(given), this.request);
    return { ids: rows.map((row) => this.idOf(row)), total: Number(total) };
  }
}
