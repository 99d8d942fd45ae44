import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import { isChoiceLookup, isDynamic, type Option } from '../../metadata/fields/field-options.js';
import { filesIn } from '../../metadata/fields/lists.js';
import { optionsOf, optionWith } from '../../metadata/instances/choices.js';
import { parentsOf, tokenOf } from '../../metadata/instances/value-text.js';
import { FAILED, LOADING } from '../../offer/choice-loader.js';
import { isHiddenInput } from '../../offer/fields.js';
import { isBlank } from '../../text/text.js';
import type { BoundField } from './bound-field.js';
import { listIn } from './bound-list.js';
import { isCircular, objectIn } from './bound-object.js';
import { oneOfIn } from './bound-one-of.js';

const isPick = (compiled: CompiledField): boolean => compiled.suggestions?.freeText === false;

/** The label of a value picked from a lookup, or the value itself where the lookup gave none. */
export const lookupLabel = (field: BoundField): string =>
  labelOfToken(field, tokenOf(field.compiled, field.value, field.page.environment));

/** The same for a value as it is posted. */
export function labelOfToken({ compiled, scope: { page, owner, container } }: BoundField, token: string): string {
  const { choices, suggestions } = compiled;
  const lookup = isChoiceLookup(choices) ? choices.lookup : isPick(compiled) && suggestions?.lookup;
  if (token === '' || !lookup || !owner) return token;
  const found = page.labels.get(lookup, parentsOf(compiled, container, owner.model, page.environment), token);
  return typeof found === 'object' && found !== null ? found.label : token;
}

const needsLoading = (compiled: CompiledField): boolean => isPick(compiled) || isDynamic(compiled.choices);

export const optionLabel = (field: BoundField, { label, token }: Pick<Option, 'label' | 'token'>): string =>
  token === undefined ? field.read(label) : String(label);

function chosenOption({ compiled, value, scope, page: { environment } }: BoundField): Option | undefined {
  return optionWith(
    compiled,
    optionsOf(compiled, scope.container, environment),
    tokenOf(compiled, value, environment),
    environment,
  );
}

/** A stored value that its lookup no longer lists, such as a soft-deleted row, may still have a label. */
function isUnlisted(field: BoundField): boolean {
  const options = optionsOf(field.compiled, field.scope.container, field.page.environment);
  return options !== LOADING && options !== FAILED && !chosenOption(field);
}

/** Notes every lookup value and list of choices at or below a field, for the page to fetch them together. */
export function noteLookupValues(field: BoundField): void {
  const { compiled } = field;
  if (isDynamic(compiled.choices)) optionsOf(compiled, field.scope.container, field.page.environment);
  if (compiled.shape === 'scalar') {
    if (isPick(compiled) || (isChoiceLookup(compiled.choices) && isUnlisted(field))) lookupLabel(field);
    return;
  }
  const { models } = field.page.environment;
  // The value may be of a subclass that has more fields than the declared class.
  const held = (field.value ? objectIn(field)?.model.root : undefined) ?? compiled;
  if (
    !(models.reaches(held, needsLoading) || (held !== compiled && models.reaches(compiled, needsLoading))) ||
    isCircular(field)
  )
    return;
  const oneOf = oneOfIn(field);
  const below = oneOf ? [...oneOf.drawn].map((name) => oneOf.section(name)) : field.children;
  for (const each of below) noteLookupValues(each);
  const blank = compiled.item?.shape !== 'scalar' && listIn(field)?.blankRow;
  if (blank) noteLookupValues(blank);
}

function scalarText(field: BoundField): string {
  const { compiled, value } = field;
  const { environment } = field.page;
  if (compiled.isPassword) return '••••••••';
  const option = compiled.choices && chosenOption(field);
  if (option) return optionLabel(field, option);
  if (isPick(compiled) || isChoiceLookup(compiled.choices) || compiled.binder || compiled.isRelation)
    return lookupLabel(field);
  if (typeof value === 'boolean') return environment.message(value ? 'yes' : 'no');
  return compiled.type === File ? (filesIn(value)[0]?.name ?? '') : compiled.converter.display(value, environment);
}

/** A value as plain text for people. A list gives its items, and an object its first field. */
export function displayText(field: BoundField): string {
  const { compiled } = field;
  let text = '';
  if (isBlank(field.value) || isCircular(field)) text = '';
  else if (compiled.shape === 'scalar') text = scalarText(field);
  else if (compiled.item) text = field.children.map(displayText).join(', ');
  else text = field.children.filter(isDisplayed).slice(0, 1).map(displayText).join('');
  return text || field.read(compiled.format.nullText);
}

/** Whether generated displays include a field. */
export function isDisplayed(field: BoundField): boolean {
  return (
    field.compiled.inDisplay && !isHiddenInput(field.compiled) && field.isShown && !(field.value && isCircular(field))
  );
}
