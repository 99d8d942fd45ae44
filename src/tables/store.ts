import type { Request } from 'express';
import type { Form } from '../binding/form.js';
import { en } from '../messages/catalogues/en.js';
import type { CompiledModel } from '../metadata/compile/compiled-model.js';
import type { Registry } from '../metadata/compile/registry.js';
import { InputError } from '../metadata/decorators/shape.js';
import type { AnyModel } from '../metadata/fields/context.js';
import type { AnyClass } from '../metadata/fields/field-type.js';
import type { CanQuery, TablePage, TableQuery } from './query.js';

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
  /**
   * All rows that match, in order and a few hundred at a time, for an export. It ignores `offset` and `limit`.
   * Without it, or where it gives undefined, `list` is asked for one page after another.
   */
  listInBatches?(query: TableQuery<Model>, request: Request): AsyncIterable<readonly object[]> | undefined;
  /** @internal Throws if it cannot store a model. Else it may say which fields it can sort, search and filter by. */
  examineModel?(type: AnyClass, models: Registry): CanQuery | undefined;
}

/** A `StoredModel` with what only the built-in stores may know. */
export class CrudModel implements StoredModel {
  readonly fields: readonly string[];
  readonly #known: { compiled: CompiledModel; models: Registry; mayBindAgain: boolean };

  constructor(
    readonly key: string,
    compiled: CompiledModel,
    models: Registry,
    mayBindAgain = false,
  ) {
    this.fields = compiled.fields.map(({ name }) => name);
    this.#known = { compiled, models, mayBindAgain };
  }

  /** `mayBindAgain` tells that `crud` will answer a `savedMeanwhile` by binding the post to the row as it is now. */
  static of(
    model: StoredModel | undefined,
  ): { compiled: CompiledModel; models: Registry; mayBindAgain: boolean } | undefined {
    return model instanceof CrudModel ? model.#known : undefined;
  }
}

export type RefusalKey =
  | 'taken'
  | 'inUse'
  | 'linkBroken'
  | 'required'
  | 'invalid'
  | 'significantDigits'
  | 'notSaved'
  | 'savedMeanwhile'
  | 'gone'
  | 'refused';

interface RefusalDetails {
  /** The fields that it may be about, the likeliest first. */
  paths?: readonly string[];
  values?: Record<string, number>;
  cause?: unknown;
  /** Whether the application must hear of the cause, since the person cannot mend it. */
  isFault?: boolean;
}

/** A refusal by one of the built-in stores, which `crud` shows in the request's language. */
export class StoreRefusal extends InputError {
  constructor(
    readonly key: RefusalKey,
    readonly details: RefusalDetails = {},
  ) {
    super(en[key].replace('{number}', String(details.values?.number)), {
      path: details.paths?.[0],
      cause: details.cause,
    });
  }
}
