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
  /** The name of its key, or of the first of several. */
  readonly key: string;
  readonly keys?: readonly string[];
  readonly fields: readonly string[];
}

/** Some rows that deleting a record bears on. */
export interface Dependent {
  /** Their class, or what to call them. */
  readonly model: AnyClass | string;
  readonly count: number;
  /** They are deleted with it, lose their link to it, keep it from being deleted, or only refer to it. */
  readonly effect: 'deleted' | 'unlinked' | 'prevents' | 'refers';
  /** The record's own relation to them, if it has one, and theirs to it. */
  readonly relation?: string;
  readonly inverse?: string;
}

/** A to-many relation, as its store knows it. */
export interface RelationFacts {
  readonly type: AnyClass;
  /** The related record's property that points back. */
  readonly inverse: string | undefined;
  /** For a many-to-many: what `within` is to hand to the related store. */
  readonly links?: unknown;
}

/** What a built-in store has found out about a model. */
export interface Examined {
  /** Stores of one kind can follow each other's many-to-many relations. */
  readonly kind: string;
  /** Undefined where the application has given it a `list` of its own. */
  readonly canQuery: CanQuery | undefined;
  /** False where the application has given it an `update` of its own, which `setLink` would go round. */
  readonly mayLink: boolean;
  /** The properties of its key, where the store knows them. */
  readonly keys?: readonly string[];
  relationOf?(name: string): RelationFacts | undefined;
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
  /** What deleting a record would take with it, and what would prevent it. The page that asks lists these. */
  dependents?(id: string, request: Request, model?: StoredModel): Maybe<readonly Dependent[]>;
  /** @internal Adds a row to one of a record's many-to-many relations, or takes it out. */
  setLink?(
    id: string,
    link: { name: string; inverse?: string; row: object; isHeld: boolean },
    request: Request,
    model: StoredModel,
  ): unknown;
  /** @internal Throws if it cannot store a model. */
  examineModel?(type: AnyClass, models: Registry): Examined;
}

/** What only the built-in stores are told of a model. */
export interface KnownModel {
  readonly compiled: CompiledModel;
  readonly models: Registry;
  /** The fields that are not to be loaded, since they are listed page by page. */
  readonly unloaded?: readonly string[];
  /** Whether `crud` will answer a `savedMeanwhile` by binding the post to the row as it is now. */
  readonly mayBindAgain?: boolean;
}

export class CrudModel implements StoredModel {
  readonly key: string;
  readonly fields: readonly string[];
  readonly #known: KnownModel;

  constructor(
    readonly keys: readonly string[],
    known: KnownModel,
  ) {
    this.key = keys[0] as string;
    this.fields = known.compiled.fields.map(({ name }) => name).filter((name) => !known.unloaded?.includes(name));
    this.#known = known;
  }

  static of(model: StoredModel | undefined): KnownModel | undefined {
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
