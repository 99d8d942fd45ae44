import { optionsOf } from '../../metadata/choices.js';
import type { FieldPlan } from '../../metadata/field.js';
import { parentsOf, tokenOf } from '../../metadata/value-text.js';
import { isBlank } from '../../rules/text.js';
import { fieldsOf, instanceOf, isCircular, sectionsOf } from './objects.js';
import type { Place } from './place.js';
import { blankRowOf, rowsOf } from './rows.js';

const isPick = (plan: FieldPlan): boolean => plan.suggestions?.freeText === false;

/** The label of a value picked from a lookup, or the value itself where the lookup gave none. */
export function lookupLabel(place: Place): string {
  const { plan, page, owner } = place;
  const token = tokenOf(plan, place.value, page.environment);
  if (token === '' || !isPick(plan) || !owner) return token;
  const parents = parentsOf(plan, place.holder, instanceOf(owner).model, page.environment);
  const found = page.labels.get(plan.suggestions?.lookup as string, parents, token);
  return typeof found === 'object' && found !== null ? found.label : token;
}

/** Notes every lookup value at or below a place, for the page to fetch their labels together. Says if there may be any. */
export function noteLookupValues(place: Place): boolean {
  const { plan } = place;
  const { models } = place.page.environment;
  if (plan.shape === 'scalar') return isPick(plan) && lookupLabel(place) !== '';
  // The value may be of a subclass that has more fields than the declared class.
  const held = plan.shape === 'object' && place.value ? models.modelOf(plan, place.value).root : plan;
  if ((!models.reaches(plan, isPick) && !models.reaches(held, isPick)) || isCircular(place)) return false;
  let below: (Place | undefined)[];
  if (plan.item) below = [...rowsOf(place), plan.item.shape === 'scalar' ? undefined : blankRowOf(place)];
  else below = plan.subtypes ? [...sectionsOf(place).values()] : fieldsOf(place);
  for (const each of below) if (each) noteLookupValues(each);
  return true;
}

function scalarText(place: Place): string {
  const { plan, value } = place;
  const { environment } = place.page;
  if (plan.isPassword) return '••••••••';
  if (plan.choices) {
    const token = tokenOf(plan, value, environment);
    const option = optionsOf(plan, place.holder, environment.context).find(
      (each) => tokenOf(plan, each.value, environment) === token,
    );
    if (option) return place.read(option.label);
  }
  if (isPick(plan) || plan.binder) return lookupLabel(place);
  if (typeof value === 'boolean') return environment.say(value ? 'yes' : 'no');
  return plan.type === File ? (value as File).name : plan.converter.display(value, environment);
}

/** A value as plain text for people. A list gives its items, and an object its first field. */
export function displayText(place: Place): string {
  const { plan } = place;
  let text = '';
  if (isBlank(place.value) || isCircular(place)) text = '';
  else if (plan.shape === 'scalar') text = scalarText(place);
  else if (plan.item) text = rowsOf(place).map(displayText).join(', ');
  else text = fieldsOf(place).filter(isDisplayed).slice(0, 1).map(displayText).join('');
  return text || place.read(plan.format.nullText);
}

export function isHiddenInput({ plan }: Place): boolean {
  return plan.templateHint === 'HiddenInput' && !plan.showsHiddenValue;
}

/** Whether generated displays include a field. */
export function isDisplayed(place: Place): boolean {
  return place.plan.inDisplay && !isHiddenInput(place) && place.isShown && !(place.value && isCircular(place));
}
