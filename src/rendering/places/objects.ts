import type { AnyModel } from '../../metadata/context.js';
import type { FieldPlan } from '../../metadata/field.js';
import { typeOfValue } from '../../metadata/field-type.js';
import { memberPath } from '../../metadata/paths.js';
import { subtypeNameOf, subtypesOf } from '../../metadata/subtypes.js';
import { variantFor } from '../../offer/fields.js';
import { mayChangeType } from '../../offer/objects.js';
import { type Instance, Place } from './place.js';

/** Blank rows and other subtypes are sent ahead for the script, this many levels deep. */
const MAX_TEMPLATE_DEPTH = 3;

export function instanceOf(place: Place): Instance {
  if (!place.instance) {
    const model = place.page.environment.models.modelOf(place.plan, place.value);
    const object = (place.value ?? model.create()) as object;
    const before = place.entry?.before;
    const fits = before && (before instanceof model.type || !typeOfValue(before));
    place.instance = { model, object, before: fits ? before : object };
  }
  return place.instance;
}

function mayHide(field: FieldPlan, plan: FieldPlan, outer: Place['mayHide']): Place['mayHide'] {
  if (plan.showIf.length === 0 || outer === 'unknown') return outer;
  return plan.showIf.length > field.showIf.length || plan.showIf.some((each) => typeof each === 'function')
    ? 'unknown'
    : 'live';
}

function fieldPlace(parent: Place, field: FieldPlan, at: number): Place {
  const { object, before } = instanceOf(parent);
  const plan = variantFor(field, object, before, parent.page.environment.context);
  const value = (object as AnyModel)[field.name];
  const place = new Place(
    parent.page,
    parent,
    plan,
    value,
    memberPath(parent.path, plan.name),
    memberPath(parent.name, plan.wireName),
  );
  const entry = parent.entry?.children?.[at];
  place.declared = field;
  place.holder = object;
  place.owner = parent;
  place.entry = entry?.plan.name === field.name ? entry : undefined;
  place.only = parent.only?.get(field.name);
  place.mayHide = mayHide(field, plan, parent.mayHide);
  if (plan.shape === 'object' && !plan.subtypes && !field.isRequired) {
    place.isInOptional ||= !place.original || plan.blank === null || plan.initial === undefined;
  }
  return place;
}

/** The places of all fields of an object. For a `OneOf`, those of the subtype that it holds. */
export function fieldsOf(place: Place): Place[] {
  if (place.plan.subtypes) return place.value ? fieldsOf(sectionOf(place, subtypeNameOf(place.plan, place.value))) : [];
  place.children ??= instanceOf(place).model.fields.map((field, at) => fieldPlace(place, field, at));
  return place.children;
}

export function fieldNamed(place: Place, name: string): Place | undefined {
  return fieldsOf(place).find(({ plan }) => plan.name === name);
}

/** A `OneOf` as one of its subtypes: with its value if it holds that one, else blank. */
export function sectionOf(place: Place, name: string): Place {
  place.extras ??= new Map();
  let section = place.extras.get(name);
  if (!section) {
    const { models } = place.page.environment;
    const isHeld = Boolean(place.value) && subtypeNameOf(place.plan, place.value) === name;
    const type = subtypesOf(place.plan).find(([key]) => key === name)?.[1];
    const model = isHeld || !type ? models.modelOf(place.plan, place.value) : models.model(type);
    section = new Place(place.page, place, model.root, isHeld ? place.value : model.create(), place.path, place.name);
    Object.assign(section, {
      declared: place.declared,
      row: place.row,
      only: place.only,
      entry: isHeld ? place.entry : undefined,
    });
    if (!isHeld) section.templateDepth++;
    place.extras.set(name, section);
  }
  return section;
}

function ancestorsOf(place: Place): Place[] {
  const ancestors: Place[] = [];
  for (let above = place.owner; above; above = above.owner) ancestors.push(above);
  return ancestors;
}

/** Whether drawing an object would never end: it is one of those above it, or is empty and of their type. */
export function isCircular(place: Place): boolean {
  if (place.plan.shape !== 'object') return false;
  if (place.value) return ancestorsOf(place).some((above) => above.value === place.value);
  return !place.plan.subtypes && ancestorsOf(place).some((above) => above.instance?.model.type === place.plan.type);
}

/** Whether a blank row or another subtype may be sent ahead here. Where not, the script asks the server. */
export function mayDrawAhead(place: Place): boolean {
  if (place.templateDepth >= MAX_TEMPLATE_DEPTH) return false;
  for (let above = place.parent; above?.parent; above = above.parent) {
    if (above.templateDepth > above.parent.templateDepth && above.parent.declared === place.declared) return false;
  }
  return true;
}

/** The subtypes that a `OneOf` can be switched to without a request, and the one it holds. */
export function sectionsOf(place: Place): Map<string, Place> {
  const held = place.value ? [subtypeNameOf(place.plan, place.value)] : [];
  const others =
    place.isLocked || !mayChangeType(place.plan, place.only) || !mayDrawAhead(place)
      ? []
      : subtypesOf(place.plan).map(([name]) => name);
  return new Map([...held, ...others].map((name) => [name, sectionOf(place, name)]));
}
