import { leafOf } from '../metadata/compile/compile-field.js';
import type { CompiledModel } from '../metadata/compile/compiled-model.js';
import type { Registry } from '../metadata/compile/registry.js';
import type { AnyModel } from '../metadata/fields/context.js';
import type { AnyClass, ModelClass } from '../metadata/fields/field-type.js';
import { mayRead } from '../metadata/instances/conditions.js';
import { ModelError } from '../metadata/model-error.js';
import { defineTable } from '../tables/definition.js';
import type { TableOptions } from '../tables/query.js';
import type { Examined, RelationFacts, Store } from '../tables/store.js';

export type CrudSettings = TableOptions<AnyModel> & { readonly related?: readonly string[] };

/** One of the lists on a record's page. */
export interface RelatedList extends RelationFacts {
  readonly name: string;
}

/** A model and its options, found to suit a store. */
export interface CrudDefinition {
  readonly model: CompiledModel;
  /** The properties that a record's id is made of. */
  readonly keys: readonly string[];
  readonly examined: Examined | undefined;
  readonly table: TableOptions<AnyModel>;
  readonly related: readonly RelatedList[];
  /** The related lists that nothing reads, and that so need not be loaded. */
  readonly unloaded: readonly string[];
  /** Where any field is a related list: the others, which the form has. */
  readonly fields: readonly string[] | undefined;
}

/** What the fields alone tell of a to-many. Unless the other side points at one record, the list is the record's own. */
function factsFromFields(model: CompiledModel, name: string, models: Registry): RelationFacts {
  const field = model.field(name);
  const { type, isRelation, shape } = leafOf(field);
  if (field.shape !== 'list' || !(isRelation || shape === 'object'))
    throw new ModelError(
      `${model.type.name}.${name} is not a list of records, so it cannot be related. Write @Field([() => Model]) on it.`,
    );
  const back = models.model(type as AnyClass).fields.filter((each) => each.isRelation && each.type === model.type);
  if (back.length > 1)
    throw new ModelError(
      `${type.name} points at ${model.type.name} twice, so nothing tells which of ${back.map((each) => each.name).join(' and ')} is behind ${name}.`,
    );
  if (back[0]) return { type: type as AnyClass, inverse: back[0].name };
  const lists = models
    .model(type as AnyClass)
    .fields.filter((each) => each !== field && each.item?.type === model.type);
  return { type: type as AnyClass, inverse: lists.length === 1 ? lists[0]?.name : undefined, links: true };
}

/** Throws on any mistake in the model, the options, or the columns behind them. */
export function defineCrud(
  type: ModelClass,
  { related: names = [], ...table }: CrudSettings,
  models: Registry,
  store?: Store,
  hasCan = false,
): CrudDefinition {
  // This refuses a lazy relation before the model is compiled, which would read it.
  const examined = store?.examineModel?.(type, models);
  const model = models.model(type);
  // A guard that found a list missing would take it for empty, and let the request through.
  const isRead =
    hasCan || model.computed.length > 0 || model.fields.some((field) => mayRead(field, (name) => names.includes(name)));
  defineTable(model, table, models, examined?.canQuery);
  const reached = new Set([model]);
  for (const each of reached)
    for (const inner of each.fields.flatMap((field) => models.modelsIn(field))) reached.add(inner);
  const keys = examined?.keys ?? model.keys.map(({ name }) => name);
  if (keys.length === 0) throw new ModelError(`crud needs a key to find a ${type.name} by. Write @Key() on its id.`);
  // Without a store, as under `check`, a name that is no field may yet be a relation.
  const known = names.filter((name) => store !== undefined || model.find(name));
  const related = known.map((name) => ({
    name,
    ...(examined?.relationOf?.(name) ?? factsFromFields(model, name, models)),
  }));
  const others = model.fields.map(({ name }) => name).filter((name) => !names.includes(name));
  return {
    model,
    keys,
    examined,
    table,
    related,
    unloaded: isRead ? [] : names,
    fields: others.length < model.fields.length ? others : undefined,
  };
}
