import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import { isChoiceLookup, isDynamic, type Option } from '../../metadata/fields/field-options.js';
import { optionsOf } from '../../metadata/instances/choices.js';
import { tokenOf } from '../../metadata/instances/value-text.js';
import { isHiddenInput } from '../../offer/fields.js';
import { labelOfToken, scalarText } from '../../offer/text.js';
import { isBlank } from '../../text/text.js';
import type { BoundField } from './bound-field.js';
import { listIn } from './bound-list.js';
import { isCircular, objectIn } from './bound-object.js';
import { oneOfIn } from './bound-one-of.js';

const isPick = (compiled: CompiledField): boolean => compiled.suggestions?.freeText === false;

/** The label of a value picked from a lookup, or the value itself where the lookup gave none. */
export const lookupLabel = ({ compiled, value, scope: { page, container } }: BoundField): string =>
  labelOfToken(compiled, tokenOf(compiled, value, page.environment), container, page);

const needsLoading = (compiled: CompiledField): boolean => isPick(compiled) || isDynamic(compiled.choices);

export const optionLabel = (field: BoundField, { label, token }: Pick<Option, 'label' | 'token'>): string =>
  token === undefined ? field.read(label) : String(label);

/** Notes every lookup value and list of choices at or below a field, for the page to fetch them together. */
export function noteLookupValues(field: BoundField): void {
  const { compiled } = field;
  if (isDynamic(compiled.choices)) optionsOf(compiled, field.scope.container, field.page.environment);
  if (compiled.shape === 'scalar') {
    if ((isPick(compiled) || isChoiceLookup(compiled.choices)) && !isBlank(field.value))
      scalarText(compiled, field.value, field.scope.container, field.page);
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

/** A value as plain text for people. A list gives its items, and an object its first field. */
export function displayText(field: BoundField): string {
  const { compiled } = field;
  let text = '';
  if (isBlank(field.value) || isCircular(field)) text = '';
  else if (compiled.shape === 'scalar') text = scalarText(compiled, field.value, field.scope.container, field.page);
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
