import type { CompiledModel } from '../../metadata/compile/compiled-model.js';
import type { AnyModel } from '../../metadata/fields/context.js';
import { entriesOf } from '../../metadata/fields/field-type.js';
import { subtypeNameOf, subtypesOf } from '../../metadata/fields/subtypes.js';
import { COMMANDS, WIRE } from '../../metadata/paths.js';
import { isEditable, variantFor } from '../../offer/fields.js';
import { asSubtype, lockedByCondition, mayBeEmptied, mayChangeType } from '../../offer/objects.js';
import type { Only } from '../../offer/only.js';
import { FieldError } from '../../text/field-error.js';
import { isBlank } from '../../text/text.js';
import type { Binding, BindTarget } from '../binding.js';
import { guardSave, ormOf } from '../copy/orms.js';
import { copyInstance } from '../copy/working-copy.js';
import { isUnbound, ObjectState } from '../field-state.js';
import type { PostedValue } from '../input/posted.js';
import { bindFields } from './fields.js';
import { assertNamed, countBuilt } from './rows.js';

export interface Start {
  model: CompiledModel;
  before: object;
  isNew: boolean;
  /** Whether `before` has just come from its constructor. */
  isMade?: boolean;
}

/** Binds a copy of `before`, and makes it the entry's value. */
export function bindInstance(
  state: ObjectState,
  { model, before, isNew, isMade }: Start,
  binding: Binding,
  posted: PostedValue | undefined,
  only: Only,
  merges: boolean,
): ObjectState {
  if (isNew && binding.ancestors.length > 0) countBuilt(binding, model.fields.length);
  // Two new instances need no copying to be alike, unless the class makes each its own way.
  const isAlike = isMade && model.varying.size === 0 && model.settable.length === 0 && !ormOf(before);
  const container = isAlike ? model.create() : copyInstance(model, before, binding.copies);
  if (!isMade) binding.copies.set(before, container);
  state.value = container;
  state.before = before;
  binding.ancestors.push({ stored: state.original ?? before, copy: container });
  bindFields({ binding, model, container, before: before as AnyModel, state, isNew, merges }, posted, only);
  if (model.settable.length > 0)
    guardSave(container, model, (name) =>
      Boolean(state.fields.some((child) => child?.compiled.name === name && child.isTouched)),
    );
  binding.ancestors.pop();
  return state;
}

function storedStart({ compiled, original, parent }: BindTarget): Start | undefined {
  if (!original) return undefined;
  return {
    model: parent.binding.environment.models.modelOf(compiled, original),
    before: original,
    isNew: parent.isNew,
  };
}

/** What to bind into; undefined for no object; or why the posted type is refused. */
function startOf(target: BindTarget): Start | FieldError | undefined {
  const { compiled, posted, original, parent, only, isRow } = target;
  const { environment } = parent.binding;
  const { models } = environment;
  const stored = storedStart(target);
  const fresh = (model: CompiledModel): Start => ({ model, before: model.create(), isNew: true, isMade: true });
  if (!compiled.subtypes) return stored ?? (posted || isRow ? fresh(models.modelOf(compiled, undefined)) : undefined);
  const subtypes = subtypesOf(compiled);
  const name = mayChangeType(compiled, only) ? posted?.textAt(WIRE.type) : undefined;
  if (name === undefined && !stored) {
    if (posted) return new FieldError('requiredChoice');
    return isRow && subtypes[0] ? fresh(models.model(subtypes[0][1])) : undefined;
  }
  if (name === undefined || name === subtypeNameOf(compiled, original))
    return stored ?? (isRow ? new FieldError('requiredChoice') : undefined);
  if (name === '' && (isRow || compiled.isRequired)) return new FieldError('requiredChoice');
  if (name === '')
    return stored && lockedByCondition(stored.model, stored.before, environment).length > 0
      ? new FieldError('typeLocked')
      : undefined;
  const chosen =
    subtypes.find(([key]) => key === name) ?? subtypes.find(([key]) => key.toLowerCase() === name.toLowerCase());
  if (!chosen) return new FieldError('choice');
  const model = models.model(chosen[1]);
  if (!stored) return fresh(model);
  if (model === stored.model) return stored;
  const before = asSubtype(original as AnyModel, stored.model, model, environment);
  return before ? { model, before, isNew: true } : new FieldError('typeLocked');
}

function isEmptyValue(value: unknown): boolean {
  return (
    isBlank(value) ||
    value === false ||
    ((Array.isArray(value) || value instanceof Map) && entriesOf(value).length === 0)
  );
}

function isEmptied(state: ObjectState, model: CompiledModel, target: BindTarget): boolean {
  const { models } = target.parent.binding.environment;
  const values = state.value as AnyModel;
  // An empty object is drawn with such a box ticked, so the unticked box is an answer, if the rest can stand.
  const isUnticked = model.fields.some(
    ({ name, initial, defaultValue }) => (initial ?? defaultValue) === true && values[name] === false,
  );
  if (
    isUnticked &&
    !(
      state.original &&
      state.fields.some((child) => child?.compiled.isRequired && (child.error || isBlank(child.value)))
    )
  )
    return false;
  return model.fields.every((field, at) => {
    const value = values[field.name];
    const child = state.fields[at];
    if (child && isUnbound(child)) return child.shape === 'scalar' && child.typed?.trim() === '';
    return (
      field.isKey ||
      isEmptyValue(value) ||
      (child?.shape === 'object' && child.before && isEmptied(child, models.modelOf(field, value), target))
    );
  });
}

const mayBeEmpty = ({ compiled, isRow, only }: BindTarget): boolean => !isRow && mayBeEmptied(compiled, only);

/** An optional object stays empty when it is left alone, and becomes empty when all of it is blanked. */
function endsEmpty(state: ObjectState, model: CompiledModel, target: BindTarget): boolean {
  const isBlanked = (): boolean => !target.parent.binding.post.hasCommand && isEmptied(state, model, target);
  if (target.original) return mayBeEmpty(target) && state.isTouched && isBlanked();
  return !target.isRow && !target.compiled.isRequired && (!state.isTouched || isBlanked());
}

/** JSON's null empties an object only where blanking its inputs could. */
function bindNull(state: ObjectState, target: BindTarget): ObjectState {
  const { compiled, parent } = target;
  const { environment } = parent.binding;
  const { models } = environment;
  const stored = target.original as AnyModel | undefined;
  if (!stored) return target.isRow ? state.refuse(new FieldError('required')) : state;
  const isOpen = models
    .modelOf(compiled, stored)
    .fields.every(
      (field) =>
        field.isKey ||
        isEmptyValue(stored[field.name]) ||
        isEditable(variantFor(field, stored, stored, environment), undefined),
    );
  return mayBeEmpty(target) && isOpen ? state.accept(compiled.blank) : state.refuse(new FieldError('required'));
}

export function bindObject(target: BindTarget): ObjectState {
  const { compiled, posted, original, only, merges } = target;
  const { binding } = target.parent;
  const state = new ObjectState(compiled, original, posted !== undefined);
  const ancestor = binding.ancestors.find(({ stored }) => stored === original);
  if (ancestor) {
    state.value = ancestor.copy;
    return state;
  }
  state.isCommanded = Boolean(posted?.children?.has(COMMANDS.changeType));
  assertNamed(target);
  if (posted?.values[0] === null) return bindNull(state, target);
  if (posted?.json === 'array' || posted?.values.some((value) => value !== ''))
    return state.refuse(new FieldError('invalid'));
  const start = startOf(target);
  if (!start) return original ? state.accept(compiled.blank) : state;
  if (start instanceof FieldError) {
    state.refuse(start);
    const stored = storedStart(target);
    return stored ? bindInstance(state, stored, binding, posted, only, merges) : state;
  }
  // The notes of a row that is gone, or of another type, tell nothing about this object.
  const isNoted = original ? start.before === original : !target.isRow && !compiled.subtypes;
  bindInstance(
    state,
    start,
    binding,
    posted,
    only,
    isNoted && (merges || (start.model.root.mergesEdits && !start.isNew && !target.overwrites)),
  );
  if (!compiled.subtypes && endsEmpty(state, start.model, target)) {
    return new ObjectState(compiled, original, true).accept(original && compiled.blank);
  }
  state.changed = start.before !== original;
  return state;
}
