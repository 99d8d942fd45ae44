import type { AnyModel } from '../../metadata/context.js';
import { entriesOf } from '../../metadata/field-type.js';
import type { ModelPlan } from '../../metadata/model.js';
import { COMMANDS, WIRE } from '../../metadata/paths.js';
import { subtypeNameOf, subtypesOf } from '../../metadata/subtypes.js';
import { isEditable, variantFor } from '../../offer/fields.js';
import { asSubtype, lockedByCondition, mayBeEmptied, mayChangeType } from '../../offer/objects.js';
import type { Only } from '../../offer/only.js';
import { Refusal } from '../../rules/refusal.js';
import { isBlank } from '../../rules/text.js';
import type { Binding, Slot } from '../binding.js';
import { guardSave } from '../copy/orms.js';
import { copyInstance } from '../copy/working-copy.js';
import { Entry } from '../entry.js';
import type { Posted } from '../input/posted.js';
import { bindFields } from './fields.js';
import { assertNamed, countBuilt } from './rows.js';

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
  if (isNew && binding.ancestors.size > 0) countBuilt(binding, model.fields.length);
  const holder = copyInstance(model, before, binding.copies);
  binding.copies.set(before, holder);
  entry.value = holder;
  entry.before = before;
  entry.children = [];
  binding.ancestors.set(entry.original ?? before, holder);
  bindFields(
    { binding, model, holder, before: before as AnyModel, entries: entry.children, owner: entry, isNew },
    posted,
    only,
  );
  guardSave(holder, model, (name) =>
    Boolean(entry.children?.some((child) => child?.plan.name === name && child.isTouched)),
  );
  binding.ancestors.delete(entry.original ?? before);
  return entry;
}

function storedStart({ plan, original, scope }: Slot): Start | undefined {
  if (!original) return undefined;
  return { model: scope.binding.environment.models.modelOf(plan, original), before: original, isNew: scope.isNew };
}

/** What to bind into; undefined for no object; or why the posted type is refused. */
function startOf(slot: Slot): Start | Refusal | undefined {
  const { plan, posted, original, scope, only, isRow } = slot;
  const { models, context } = scope.binding.environment;
  const stored = storedStart(slot);
  const fresh = (model: ModelPlan): Start => ({ model, before: model.create(), isNew: true });
  if (!plan.subtypes) return stored ?? (posted || isRow ? fresh(models.modelOf(plan, undefined)) : undefined);
  const subtypes = subtypesOf(plan);
  const name = mayChangeType(plan, only) ? posted?.textAt(WIRE.type) : undefined;
  if (name === undefined && !stored) {
    if (posted) return new Refusal('requiredChoice');
    return isRow && subtypes[0] ? fresh(models.model(subtypes[0][1])) : undefined;
  }
  if (name === undefined || name === subtypeNameOf(plan, original))
    return stored ?? (isRow ? new Refusal('requiredChoice') : undefined);
  if (name === '' && (isRow || plan.isRequired)) return new Refusal('requiredChoice');
  if (name === '')
    return stored && lockedByCondition(stored.model, stored.before, context).length > 0
      ? new Refusal('typeLocked')
      : undefined;
  const chosen =
    subtypes.find(([key]) => key === name) ?? subtypes.find(([key]) => key.toLowerCase() === name.toLowerCase());
  if (!chosen) return new Refusal('choice');
  const model = models.model(chosen[1]);
  if (!stored) return fresh(model);
  if (model === stored.model) return stored;
  const before = asSubtype(original as AnyModel, stored.model, model, context);
  return before ? { model, before, isNew: true } : new Refusal('typeLocked');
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
  const values = entry.value as AnyModel;
  // An empty object is drawn with such a box ticked, so the unticked box is an answer, if the rest can stand.
  const isUnticked = model.fields.some(({ name, initial }) => initial === true && values[name] === false);
  if (
    isUnticked &&
    !(
      entry.original &&
      entry.children?.some((child) => child?.plan.isRequired && (child.refusal || isBlank(child.value)))
    )
  )
    return false;
  return model.fields.every((field, at) => {
    const value = values[field.name];
    const child = entry.children?.[at];
    if (child?.refusal || child?.isPending) return child.typed?.trim() === '';
    return (
      field.isKey || isEmptyValue(value) || (child?.before && isEmptied(child, models.modelOf(field, value), slot))
    );
  });
}

const mayBeEmpty = ({ plan, isRow, only }: Slot): boolean => !isRow && mayBeEmptied(plan, only);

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
      (field) =>
        field.isKey ||
        isEmptyValue(stored[field.name]) ||
        isEditable(variantFor(field, stored, stored, context), undefined),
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
  assertNamed(slot);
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
