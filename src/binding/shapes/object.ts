import { isDeepStrictEqual } from 'node:util';
import { isEditable, planFor } from '../../metadata/conditions.js';
import type { AnyModel } from '../../metadata/context.js';
import { entriesOf, typeOfValue } from '../../metadata/field-type.js';
import type { ModelPlan } from '../../metadata/model.js';
import type { Only } from '../../metadata/only.js';
import { COMMANDS, WIRE } from '../../metadata/paths.js';
import { subtypeNameOf, subtypesOf } from '../../metadata/subtypes.js';
import { Refusal } from '../../rules/refusal.js';
import { isBlank } from '../../rules/text.js';
import type { Binding, Slot } from '../binding.js';
import { Entry } from '../entry.js';
import type { Posted } from '../input/posted.js';
import { bindFields } from './fields.js';

export interface Start {
  model: ModelPlan;
  before: object;
  isNew: boolean;
}

/** Binds a copy of `before`, and makes it the entry's value. */
export function bindInstance(
  entry: Entry,
  { model, before, isNew }: Start,
  binding: Binding,
  posted: Posted | undefined,
  only: Only,
): Entry {
  const holder = model.copy(before);
  entry.value = holder;
  entry.before = before;
  entry.children = [];
  binding.ancestors.set(entry.original ?? before, holder);
  bindFields({ binding, model, holder, before: before as AnyModel, entries: entry.children, isNew }, posted, only);
  binding.ancestors.delete(entry.original ?? before);
  return entry;
}

/** A new instance of another subtype, with the stored values of the properties that both types start alike. */
function convert(stored: AnyModel, from: ModelPlan, to: ModelPlan): AnyModel {
  const converted = to.create();
  const old = typeOfValue(stored) ? from.create() : {};
  for (const name of Object.keys(stored)) {
    const isShared = (name in converted || to.find(name)) && (name in old || from.find(name));
    const isAlike = from.find(name)?.type === to.find(name)?.type && isDeepStrictEqual(old[name], converted[name]);
    if (isShared && isAlike) converted[name] = stored[name];
  }
  return converted;
}

function storedStart({ plan, original, scope }: Slot): Start | undefined {
  if (!original) return undefined;
  return { model: scope.binding.environment.models.modelOf(plan, original), before: original, isNew: scope.isNew };
}

/** What to bind into; undefined for no object; or why the posted type is refused. */
function startOf(slot: Slot): Start | Refusal | undefined {
  const { plan, posted, original, scope, only, isRow } = slot;
  const { models } = scope.binding.environment;
  const stored = storedStart(slot);
  const fresh = (model: ModelPlan): Start => ({ model, before: model.create(), isNew: true });
  if (!plan.subtypes) return stored ?? (posted || isRow ? fresh(models.modelOf(plan, undefined)) : undefined);
  const subtypes = subtypesOf(plan);
  const name = only ? undefined : posted?.textAt(WIRE.type);
  if (name === undefined && !stored) {
    if (posted) return new Refusal('requiredChoice');
    return isRow && subtypes[0] ? fresh(models.model(subtypes[0][1])) : undefined;
  }
  if (name === undefined || name === subtypeNameOf(plan, original))
    return stored ?? (isRow ? new Refusal('requiredChoice') : undefined);
  if (name === '') return isRow || plan.isRequired ? new Refusal('requiredChoice') : undefined;
  const chosen =
    subtypes.find(([key]) => key === name) ?? subtypes.find(([key]) => key.toLowerCase() === name.toLowerCase());
  if (!chosen) return new Refusal('choice');
  const model = models.model(chosen[1]);
  if (!stored) return fresh(model);
  return model === stored.model
    ? stored
    : { model, before: convert(original as AnyModel, stored.model, model), isNew: true };
}

function isEmptyValue(value: unknown): boolean {
  return (
    isBlank(value) ||
    value === false ||
    ((Array.isArray(value) || value instanceof Map) && entriesOf(value).length === 0)
  );
}

function isEmptied(entry: Entry, model: ModelPlan, slot: Slot): boolean {
  const { models } = slot.scope.binding.environment;
  return model.fields.every((field, at) => {
    const value = (entry.value as AnyModel)[field.name];
    const child = entry.children?.[at];
    if (child?.refusal || child?.isPending) return child.typed?.trim() === '';
    return (
      field.isKey || isEmptyValue(value) || (child?.before && isEmptied(child, models.modelOf(field, value), slot))
    );
  });
}

function mayBeEmpty({ plan, isRow, only }: Slot): boolean {
  return !isRow && !only && !plan.isRequired && (plan.blank === null || plan.initial === undefined);
}

/** An optional object stays empty when it is left alone, and becomes empty when all of it is blanked. */
function endsEmpty(entry: Entry, model: ModelPlan, slot: Slot): boolean {
  const isBlanked = (): boolean => !slot.scope.binding.post.hasCommand && isEmptied(entry, model, slot);
  if (slot.original) return mayBeEmpty(slot) && entry.isTouched && isBlanked();
  return !slot.isRow && !slot.plan.isRequired && (!entry.isTouched || isBlanked());
}

/** JSON's null empties an object only where blanking its inputs could. */
function bindNull(entry: Entry, slot: Slot): Entry {
  const { plan, scope } = slot;
  const { models, context } = scope.binding.environment;
  const stored = slot.original as AnyModel | undefined;
  if (!stored) return slot.isRow ? entry.refuse(new Refusal('required')) : entry;
  const isOpen = models
    .modelOf(plan, stored)
    .fields.every(
      (field) => field.isKey || isEmptyValue(stored[field.name]) || isEditable(planFor(field, stored, stored, context)),
    );
  return mayBeEmpty(slot) && isOpen ? entry.accept(plan.blank) : entry.refuse(new Refusal('required'));
}

export function bindObject(slot: Slot): Entry {
  const { plan, posted, original, only } = slot;
  const { binding } = slot.scope;
  const entry = new Entry(plan, original);
  if (binding.ancestors.has(original)) {
    entry.value = binding.ancestors.get(original);
    return entry;
  }
  entry.isPosted = posted !== undefined;
  entry.isCommanded = Boolean(posted?.children?.has(COMMANDS.changeType));
  if (posted?.values[0] === null) return bindNull(entry, slot);
  if (posted?.json === 'array' || posted?.values.some((value) => value !== ''))
    return entry.refuse(new Refusal('invalid'));
  const start = startOf(slot);
  if (!start) return original ? entry.accept(plan.blank) : entry;
  if (start instanceof Refusal) {
    entry.refuse(start);
    const stored = storedStart(slot);
    return stored ? bindInstance(entry, stored, binding, posted, only) : entry;
  }
  bindInstance(entry, start, binding, posted, only);
  if (!plan.subtypes && endsEmpty(entry, start.model, slot)) {
    return Object.assign(new Entry(plan, original).accept(original && plan.blank), { isPosted: true });
  }
  entry.changed = start.before !== original;
  return entry;
}
