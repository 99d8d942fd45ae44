import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import type { AnyModel } from '../../metadata/fields/context.js';
import { entriesOf } from '../../metadata/fields/field-type.js';
import { asArray, filesIn } from '../../metadata/fields/lists.js';
import { optionsOf, optionWith } from '../../metadata/instances/choices.js';
import { textOf } from '../../metadata/instances/environment.js';
import { parentsOf, tokenOf } from '../../metadata/instances/value-text.js';
import { isEditable, isShown, variantFor } from '../../offer/fields.js';
import type { Only } from '../../offer/only.js';
import { isBlank } from '../../text/text.js';
import type { BindTarget } from '../binding.js';

const MOST_CHARACTERS = 200;

function scalarText(compiled: CompiledField, value: unknown, { parent }: BindTarget): string {
  const { environment, pending } = parent.binding;
  if (compiled.isWriteOnly) return filesIn(value)[0]?.name ?? '';
  const token = tokenOf(compiled, value, environment);
  const option = optionWith(compiled, optionsOf(compiled, parent.before, environment), token, environment);
  if (option)
    return option.token === undefined
      ? textOf(option.label, compiled, parent.before, environment)
      : String(option.label);
  if (compiled.suggestions?.freeText === false) {
    const item = pending.resolve(
      compiled.suggestions.lookup as string,
      parentsOf(compiled, parent.before, parent.model, environment),
      token,
    );
    return typeof item === 'object' && item ? item.label : token;
  }
  if (typeof value === 'boolean') return environment.message(value ? 'yes' : 'no');
  return compiled.binder || compiled.isRelation ? token : compiled.converter.display(value, environment);
}

function plainText(compiled: CompiledField, value: unknown, only: Only, target: BindTarget, depth: number): string {
  if (isBlank(value) || depth > 3) return '';
  if (compiled.shape === 'scalar') return scalarText(compiled, value, target);
  const { environment } = target.parent.binding;
  const { item } = compiled;
  if (item) {
    const inner = (each: unknown): string => plainText(item, each, only, target, depth + 1);
    const texts =
      compiled.shape === 'map'
        ? entriesOf(value).map(([key, each]) => `${key}: ${inner(each)}`)
        : (asArray(value) as unknown[]).map(inner);
    return texts.join(item.shape === 'scalar' ? ', ' : '; ');
  }
  const object = value as AnyModel;
  const model = environment.models.modelOf(compiled, object);
  const within = { ...target, parent: { ...target.parent, model, before: object } };
  const shown = model.fields
    .map((field) => variantFor(field, object, object, environment))
    .filter((field) => isEditable(field, only) && isShown(field, object, environment.context));
  return shown
    .map((field) => plainText(field, object[field.name], only?.get(field.name), within, depth + 1))
    .filter(Boolean)
    .join(', ');
}

/** The stored value in words, for a message. It says no more than the form would show. */
export function storedText(target: BindTarget): string {
  const characters = [...plainText(target.compiled, target.original, target.only, target, 0)];
  return characters.slice(0, MOST_CHARACTERS).join('') + (characters.length > MOST_CHARACTERS ? '…' : '');
}
