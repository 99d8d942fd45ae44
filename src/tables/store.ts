import type { Request } from 'express';
import type { Form } from '../binding/form.js';
import { en } from '../messages/catalogues/en.js';
import { InputError } from '../metadata/decorators/shape.js';
import type { AnyModel } from '../metadata/fields/context.js';
import type { TablePage, TableQuery } from './query.js';

type Maybe<Value> = Value | Promise<Value>;

/** What a store is told of the model that `crud` edits. */
export interface StoredModel {
  /** The name of its key. */
  readonly key: string;
  readonly fields: readonly string[];
}

/** Where `crud` reads and writes. To refuse a change with a message, throw an `InputError`. */
export interface Store<Model = AnyModel> {
  list(query: TableQuery<Model>, request: Request): Maybe<TablePage>;
  /** `id` is the text in the URL. The row may be plain. */
  get(id: string, request: Request, model?: StoredModel): Maybe<object | null | undefined>;
  /** Gives the saved row, with its key. */
  create(form: Form<Model>, request: Request, model?: StoredModel): Maybe<object>;
  update(id: string, form: Form<Model>, request: Request, model?: StoredModel): unknown;
  remove(id: string, request: Request, model?: StoredModel): unknown;
}

/** A refusal by one of the built-in stores, which `crud` shows in the request's language. */
export class StoreRefusal extends InputError {
  constructor(
    readonly key: 'taken' | 'inUse' | 'linkBroken',
    path?: string,
    cause?: unknown,
  ) {
    super(en[key], { path, cause });
  }
}
