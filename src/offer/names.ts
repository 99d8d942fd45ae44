import type { CompiledModel } from '../metadata/compile/compiled-model.js';
import type { CompiledField } from '../metadata/fields/compiled-field.js';
import { isChosen } from '../metadata/instances/value-text.js';
import { isListed } from './seen.js';

// Which fields a record is called by.

export const isPlainText = (field: CompiledField): boolean =>
  field.type === String && !isChosen(field) && !field.dateKind && !field.numberStyle && !field.isWriteOnly;

/** The best of some properties to call a record by: `name` or `title` itself, else one like `productName`. */
export function nameLike<Property extends { readonly name: string }>(
  properties: readonly Property[],
): Property | undefined {
  const matching = (pattern: RegExp): Property | undefined => properties.find(({ name }) => pattern.test(name));
  return (
    matching(/^(name|title)$/i) ?? matching(/(^|_)(name|title)$|[a-z](Name|Title)$/) ?? matching(/_(name|title)$/i)
  );
}

export const hasOwnToString = (type: { readonly prototype: object }): boolean =>
  type.prototype.toString !== Object.prototype.toString;

const known = new WeakMap<CompiledModel, readonly CompiledField[]>();

/** Those of `DisplayColumn`, else a text that is named like a name. */
export function namingFields(model: CompiledModel): readonly CompiledField[] {
  if (!known.has(model)) {
    const declared = model.root.displayColumns?.flatMap((name) => model.find(name) ?? []);
    known.set(
      model,
      declared ?? [nameLike(model.fields.filter((field) => isPlainText(field) && isListed(field))) ?? []].flat(),
    );
  }
  return known.get(model) as readonly CompiledField[];
}

/** What a relation to a model is searched and sorted by. */
export function orderingFields(model: CompiledModel): readonly CompiledField[] {
  const named = namingFields(model);
  return named.length > 0 ? named : model.fields.filter((field) => isPlainText(field) && isListed(field)).slice(0, 1);
}
