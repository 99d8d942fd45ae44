import { ormOf } from '../binding/copy/orms.js';
import { ResolveBatch } from '../lookups/batch.js';
import type { CompiledField } from '../metadata/fields/compiled-field.js';
import type { AnyModel } from '../metadata/fields/context.js';
import { hasOwnToString, namingFields } from '../offer/names.js';
import { fieldsText } from '../offer/text.js';
import { defineTable, headingOf, offeredTable } from '../tables/definition.js';
import type { CrudRequest } from './request.js';

async function textOf(
  { services, request, environment }: CrudRequest,
  fields: readonly CompiledField[],
  row: AnyModel,
): Promise<string> {
  const labels = new ResolveBatch(services.settings, request, environment.report, 'display');
  for (;;) {
    const text = fieldsText(fields, row, { environment, labels });
    if (!environment.choices.isOpen && !labels.isOpen) return text;
    await Promise.all([environment.choices.load(), labels.fetch()]);
  }
}

/** What one record of the model is called. */
export const modelName = ({ definition, environment }: CrudRequest): string =>
  headingOf(definition.model.root, environment, false);

/** By `DisplayColumn`, its own `toString`, a field named like a name, or its first column unless that is a date. Else as "Order 12". */
export async function recordName(crud: CrudRequest, row: AnyModel): Promise<string> {
  const { definition, environment } = crud;
  const { model, table } = definition;
  const own = !model.root.displayColumns && hasOwnToString(model.type) && !ormOf(row) ? String(row) : '';
  const named = own || (await textOf(crud, namingFields(model), row));
  if (named) return named;
  const [first] = offeredTable(defineTable(model, { columns: table.columns }, environment.models), environment).columns;
  const text =
    first && !first.steps && !first.dateKind && definition.keys.length === 1 ? await textOf(crud, [first], row) : '';
  return text && !first?.numberStyle ? text : `${modelName(crud)} ${text || crud.idOf(row)}`;
}
