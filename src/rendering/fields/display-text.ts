import { leafOf } from '../../metadata/compile/compile-field.js';
import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import { isChoiceLookup, isDynamic, type Option } from '../../metadata/fields/field-options.js';
import type { AnyClass } from '../../metadata/fields/field-type.js';
import { optionsOf } from '../../metadata/instances/choices.js';
import { tokenOf } from '../../metadata/instances/value-text.js';
import { isListed, isSeen } from '../../offer/seen.js';
import { declaredName, labelOfToken, pickedText, plainText } from '../../offer/text.js';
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
  const { compiled, value, page } = field;
  const leaf = leafOf(compiled);
  if (leaf.isRelation && !page.isTable) page.links?.note(leaf.type as AnyClass, undefined);
  if (compiled.isRelation && !isBlank(value)) page.links?.note(leaf.type as AnyClass, value);
  if (
    page.isTable &&
    compiled.isRelation &&
    (isBlank(value) || declaredName(compiled, value, field.scope.container, page))
  )
    return;
  if (isDynamic(compiled.choices)) optionsOf(compiled, field.scope.container, page.environment);
  if (compiled.shape === 'scalar') {
    if ((isPick(compiled) || isChoiceLookup(compiled.choices)) && !isBlank(value))
      pickedText(compiled, value, field.scope.container, page);
    if (compiled.isRelation) declaredName(compiled, value, field.scope.container, page);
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

/** A value as plain text for people. */
export function displayText(field: BoundField): string {
  const { compiled, value, scope, page, displayOnly } = field;
  const above: unknown[] = [];
  if (field.content) for (let { owner } = scope; owner; owner = owner.field.scope.owner) above.push(owner.field.value);
  return plainText(compiled, value, scope.container, page, { above, only: displayOnly });
}

/** Whether generated displays include a field. */
export function isDisplayed(field: BoundField): boolean {
  const { compiled, declared, scope, page } = field;
  return (
    isListed(compiled, scope.parent?.displayOnly) &&
    isSeen(compiled, declared, scope.container, page.environment.context) &&
    !(field.value && isCircular(field))
  );
}
