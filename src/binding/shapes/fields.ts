import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import { valueIn } from '../../metadata/fields/lists.js';
import { WIRE } from '../../metadata/paths.js';
import type { Noted } from '../../offer/edit-note.js';
import { findNoted } from '../../offer/edit-note.js';
import { isEditable, isIncluded, isShown, variantFor } from '../../offer/fields.js';
import type { Only } from '../../offer/only.js';
import { sameValue } from '../../rules/rule.js';
import { isBlank } from '../../text/text.js';
import type { BindTarget, ObjectBinding } from '../binding.js';
import { detachField } from '../copy/working-copy.js';
import type { FieldState } from '../field-state.js';
import type { PostedValue } from '../input/posted.js';
import { withdrawnField } from '../merging/values.js';
import { echoOf } from './posted-text.js';
import { assertSigned } from './signed.js';

function notedIn(
  { merges }: ObjectBinding,
  { wireName }: CompiledField,
  posted: PostedValue | undefined,
): Noted | undefined {
  return merges ? findNoted(posted?.children?.get(WIRE.was)?.values, wireName) : undefined;
}

/** What is posted just as it is stored changes nothing, whatever the page showed. */
function isAsStored(
  { children, values }: PostedValue,
  compiled: CompiledField,
  original: unknown,
  { binding }: ObjectBinding,
): boolean {
  const isNumber = typeof original === 'number' && compiled.shape === 'scalar';
  return !children && values.length === 1 && values[0] === (isNumber ? echoOf(compiled, original, binding) : original);
}

function targetOf(
  parent: ObjectBinding,
  compiled: CompiledField,
  posted: PostedValue | undefined,
  only: Only,
): BindTarget {
  const own = posted?.children?.get(compiled.wireName);
  const original = valueIn(parent.before, compiled);
  const was =
    parent.merges && own && !isAsStored(own, compiled, original, parent)
      ? notedIn(parent, compiled, posted)?.digest
      : undefined;
  return {
    parent,
    compiled,
    posted: own,
    original,
    only: only?.get(compiled.name),
    isRow: false,
    merges: parent.merges,
    was,
  };
}

function bindOne(
  parent: ObjectBinding,
  compiled: CompiledField,
  posted: PostedValue | undefined,
  only: Only,
): FieldState {
  const { container, model } = parent;
  const target = targetOf(parent, compiled, posted, only);
  const { original } = target;
  if (compiled.isSigned && (posted || parent.binding.ancestors.length === 1)) assertSigned(target);
  const state = parent.binding.field(target);
  // A setter may note every assignment as a change, as those of ORMs do.
  const isNeedless =
    model.settable.length > 0 && model.settable.includes(compiled.name) && !state.isTouched && original !== undefined;
  if (state.value !== container[compiled.name] && !isNeedless) container[compiled.name] = state.value;
  if (model.settable.length > 0 && state.changed && compiled.shape === 'scalar')
    state.isSwallowed = !isBlank(state.value) && isBlank(container[compiled.name]);
  return state;
}

function isSame(a: unknown, b: unknown): boolean {
  if (!Array.isArray(a) || !Array.isArray(b)) return sameValue(a, b);
  return a.length === b.length && a.every((item, at) => sameValue(item, b[at]));
}

/** The fields whose entries did not bind, and so still hold values that the person did not mean. */
function undecidedIn({ state }: ObjectBinding, self: number): string[] {
  return state.fields.flatMap((field, at) =>
    field && at !== self && (field.error || state.isProvisional(field.compiled.name)) ? field.compiled.name : [],
  );
}

const isPassword = (compiled: CompiledField): boolean => compiled.isPassword;

/** Binds or unbinds a field by the values now beside it. Says whether that changed its value. */
function reconsider(parent: ObjectBinding, at: number, posted: PostedValue | undefined, only: Only): boolean {
  const { container, before, state: owner } = parent;
  const { environment } = parent.binding;
  const { context, models } = environment;
  const field = parent.model.fields[at] as CompiledField;
  const known = owner.fields[at];
  const compiled = variantFor(field, container, before, environment);
  // A field's own posted value never counts towards offering it.
  const isReset = known !== undefined && (known.isTouched || known.original === undefined);
  if (isReset) container[field.name] = known.original;
  const offer = isReset ? variantFor(field, container, before, environment) : compiled;
  const isHidden = isEditable(offer, only) && !isShown(offer, container, context);
  const own = isHidden ? posted?.children?.get(field.wireName) : undefined;
  const undecided = own ? undecidedIn(parent, at) : [];
  const isProvisional = undecided.length > 0 && isShown(offer, container, context, undecided);
  const wasProvisional = owner.isProvisional(field.name);
  owner.setUndecided(field.name, isProvisional ? 'shown' : undefined);
  if (!isEditable(offer, only) || (isHidden && !isProvisional)) {
    // Nothing tells which values a function reads, nor that the field may be seen. So its entry only travels on.
    if (
      own &&
      undecided.length > 0 &&
      !models.reaches(offer, isPassword) &&
      offer.showIf.some((each) => typeof each === 'function')
    )
      owner.setUndecided(field.name, own);
    owner.fields[at] = undefined;
    return known !== undefined;
  }
  const isKept = known?.compiled === compiled && !compiled.choices && !compiled.suggestions;
  if (isKept && isReset) container[field.name] = known.value;
  const state = isKept ? known : bindOne(parent, compiled, posted, only);
  owner.fields[at] = state;
  return !known || !isSame(state.value, known.value) || wasProvisional !== isProvisional;
}

/**
 * Binds the fields of one object into its copy. Fields with conditions come last, and start from
 * their stored values, so that no two can vouch for each other. They are gone over until none changes.
 */
export function bindFields(parent: ObjectBinding, posted: PostedValue | undefined, only: Only): void {
  const { fields } = parent.model;
  const { environment, copies } = parent.binding;
  const dependent: number[] = [];
  posted?.alignWith(parent.model);
  for (let at = 0; at < fields.length; at++) {
    const field = fields[at] as CompiledField;
    if (field.isDependent) dependent.push(at);
    parent.state.fields[at] =
      !field.isDependent && isEditable(field, only) ? bindOne(parent, field, posted, only) : undefined;
  }
  for (let round = 0; dependent.length > 0 && round <= dependent.length + 1; round++) {
    if (dependent.filter((at) => reconsider(parent, at, posted, only)).length === 0) break;
  }
  for (const at of parent.merges ? dependent : []) {
    const field = variantFor(fields[at] as CompiledField, parent.container, parent.before, environment);
    const noted = !parent.state.fields[at] && isIncluded(field, only) && !field.isKey && notedIn(parent, field, posted);
    if (noted) parent.state.fields[at] = withdrawnField(targetOf(parent, field, posted, only), noted);
  }
  for (let at = 0; at < fields.length; at++) {
    const state = parent.state.fields[at];
    const isAssigned = state !== undefined && state.error === undefined && parent.model.settable.length === 0;
    if (!isAssigned)
      detachField(fields[at] as CompiledField, parent.before, parent.container, environment.models, copies);
  }
}
