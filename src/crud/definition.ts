import type { CompiledModel } from '../metadata/compile/compiled-model.js';
import type { Registry } from '../metadata/compile/registry.js';
import type { AnyModel } from '../metadata/fields/context.js';
import type { ModelClass } from '../metadata/fields/field-type.js';
import { ModelError } from '../metadata/model-error.js';
import { defineTable } from '../tables/definition.js';
import type { CanQuery, TableOptions } from '../tables/query.js';
import type { Store } from '../tables/store.js';

/** A model and its options, found to suit a store. */
export interface CrudDefinition {
  readonly model: CompiledModel;
  readonly key: string;
  readonly canQuery: CanQuery | undefined;
}

function soleKeyOf({ keys: [key, another], type }: CompiledModel): string {
  if (key && !another) return key.name;
  throw new ModelError(`crud needs exactly one key to find a ${type.name} by. Write @Key() on its id.`);
}

/** Throws on any mistake in the model, the options, or the columns behind them. */
export function defineCrud(
  type: ModelClass,
  options: TableOptions<AnyModel>,
  models: Registry,
  store?: Store,
): CrudDefinition {
  const canQuery = store?.examineModel?.(type, models);
  const model = models.model(type);
  defineTable(model, options, canQuery);
  const reached = new Set([model]);
  for (const each of reached)
    for (const inner of each.fields.flatMap((field) => models.modelsIn(field))) reached.add(inner);
  return { model, key: soleKeyOf(model), canQuery };
}
