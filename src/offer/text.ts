import type { ResolveBatch } from '../lookups/batch.js';
import { leafOf } from '../metadata/compile/compile-field.js';
import type { CompiledField } from '../metadata/fields/compiled-field.js';
import { isChoiceLookup } from '../metadata/fields/field-options.js';
import { type AnyClass, entriesOf, typeOfValue } from '../metadata/fields/field-type.js';
import { asArray, filesIn, valueIn } from '../metadata/fields/lists.js';
import { optionsOf, optionWith } from '../metadata/instances/choices.js';
import { type Environment, textOf } from '../metadata/instances/environment.js';
import { parentsOf, tokenOf } from '../metadata/instances/value-text.js';
import { isBlank } from '../text/text.js';
import { FAILED, LOADING } from './choice-loader.js';
import { namingFields } from './names.js';
import type { Only } from './only.js';
import { asInstance } from './paths.js';
import { isListed, seenField } from './seen.js';

// A value as plain text for people. Asking notes the labels and choices that it needs, and they are there once fetched.

export interface TextSources {
  readonly environment: Environment;
  readonly labels: ResolveBatch;
}

const lookupOf = ({ choices, suggestions }: CompiledField): string | undefined =>
  isChoiceLookup(choices) ? choices.lookup : suggestions?.freeText === false ? suggestions.lookup : undefined;

function foundLabel(
  compiled: CompiledField,
  token: string,
  container: object,
  { environment, labels }: TextSources,
): string | undefined {
  const lookup = lookupOf(compiled);
  if (!lookup) return undefined;
  const model = environment.models.model(typeOfValue(container) ?? compiled.containerType);
  const found = labels.get(lookup, parentsOf(compiled, container, model, environment), token);
  return typeof found === 'object' && found !== null ? found.label : undefined;
}

/** The label of a value that is picked from a lookup, or its token where the lookup gave none. */
export function labelOfToken(compiled: CompiledField, token: string, container: object, sources: TextSources): string {
  return (token === '' ? undefined : foundLabel(compiled, token, container, sources)) ?? token;
}

/** The text of some of a record's fields, as far as they may be seen. */
export function fieldsText(
  fields: readonly CompiledField[],
  record: object,
  sources: TextSources,
  above: readonly unknown[] = [],
): string {
  const within = { above: [...above, record] };
  let joined = '';
  for (const declared of fields) {
    const field = seenField(declared, record, sources.environment);
    const value = field && !field.isPassword ? valueIn(record, field) : undefined;
    const text = field && !isBlank(value) ? plainText(field, value, record, sources, within) : '';
    joined += joined && text ? ` ${text}` : text;
  }
  return joined;
}

/** What `DisplayColumn` calls a related record. Undefined where its class has none, those fields were not loaded, or its lookup withholds it. */
export function declaredName(
  compiled: CompiledField,
  value: unknown,
  container: object,
  sources: TextSources,
): string | undefined {
  const model = sources.environment.models.model(compiled.type as AnyClass);
  if (!model.root.displayColumns || typeof value !== 'object' || value === null) return undefined;
  const [fields, record] = [namingFields(model), asInstance(model, value)];
  // A name that is made of other records' names is left to the lookup, so that a circle of them ends.
  const isAtHand = fields.every((field) => !leafOf(field).isRelation && valueIn(record, field) !== undefined);
  if (!isAtHand) return undefined;
  const lookup = lookupOf(compiled);
  const isOffered =
    !lookup ||
    sources.labels.offersAll(lookup) ||
    foundLabel(compiled, tokenOf(compiled, value, sources.environment), container, sources) !== undefined;
  const name = fieldsText(fields, record, sources);
  return isOffered ? name : undefined;
}

/** A value by its choice or its lookup. Undefined where it has neither, or is not among the choices. */
export function pickedText(
  compiled: CompiledField,
  value: unknown,
  container: object,
  sources: TextSources,
): string | undefined {
  const { environment } = sources;
  if (compiled.choices) {
    const [options, token] = [optionsOf(compiled, container, environment), tokenOf(compiled, value, environment)];
    const option = optionWith(compiled, options, token, environment);
    if (option)
      return option.token === undefined ? textOf(option.label, compiled, container, environment) : String(option.label);
    // A stored value that its lookup no longer lists, such as a soft-deleted row, may still have a label.
    const label = options === LOADING || options === FAILED ? token : labelOfToken(compiled, token, container, sources);
    if (label !== token || compiled.binder || compiled.isRelation) return label;
  } else if (compiled.suggestions?.freeText === false || compiled.binder)
    return labelOfToken(compiled, tokenOf(compiled, value, environment), container, sources);
  return undefined;
}

export function scalarText(compiled: CompiledField, value: unknown, container: object, sources: TextSources): string {
  const { environment } = sources;
  if (compiled.isPassword) return '••••••••';
  const picked =
    (compiled.isRelation && declaredName(compiled, value, container, sources)) ||
    pickedText(compiled, value, container, sources);
  if (picked !== undefined) return picked;
  if (typeof value === 'boolean') return environment.message(value ? 'yes' : 'no');
  return compiled.type === File ? (filesIn(value)[0]?.name ?? '') : compiled.converter.display(value, environment);
}

/** What a value is inside of: the objects above it, and the fields below it that a form is narrowed to. */
export interface Within {
  readonly above: readonly unknown[];
  readonly only?: Only;
}

function objectText(compiled: CompiledField, object: object, sources: TextSources, { above, only }: Within): string {
  const model = sources.environment.models.modelOf(compiled, object);
  if (model.root.displayColumns && !only) return fieldsText(namingFields(model), object, sources, above);
  for (const declared of model.fields) {
    const field = seenField(declared, object, sources.environment);
    if (field && isListed(field, only) && !above.includes(valueIn(object, field)))
      return plainText(field, valueIn(object, field), object, sources, { above, only: only?.get(field.name) });
  }
  return '';
}

/** A list gives its items, and an object its first field. */
export function plainText(
  compiled: CompiledField,
  value: unknown,
  container: object,
  sources: TextSources,
  within: Within = { above: [] },
): string {
  const { item, format } = compiled;
  let text = '';
  if (isBlank(value) || within.above.includes(value)) text = '';
  else if (compiled.shape === 'scalar') text = scalarText(compiled, value, container, sources);
  else if (item)
    text = entriesOf(compiled.shape === 'list' ? asArray(value) : value)
      .map(([, each]) => plainText(item, each, container, sources, within))
      .join(', ');
  else text = objectText(compiled, value as object, sources, { ...within, above: [...within.above, value] });
  return (
    text || (format.nullText === undefined ? '' : textOf(format.nullText, compiled, container, sources.environment))
  );
}
