import { subtypeNameOf } from '../../metadata/fields/subtypes.js';
import { editText } from '../../metadata/instances/value-text.js';
import { WIRE } from '../../metadata/paths.js';
import type { Noted } from '../../offer/edit-note.js';
import { digestOf, digestOfValue, notedMembers, typeDigestIn } from '../../offer/edit-note.js';
import { isShown } from '../../offer/fields.js';
import { FieldError } from '../../text/field-error.js';
import { isEcho } from '../../text/text.js';
import type { BindTarget } from '../binding.js';
import type { FieldState } from '../field-state.js';
import { isUnbound, ListState, MapState, ObjectState, ScalarState } from '../field-state.js';
import { textOf, Unreadable } from '../shapes/posted-text.js';
import { storedText } from './describe.js';

type Bind = (target: BindTarget) => FieldState;

export function hasErrors(state: FieldState | undefined): boolean {
  if (!state || isUnbound(state)) return state !== undefined;
  if (state.shape === 'scalar') return false;
  return state.shape === 'object'
    ? state.fields.some(hasErrors)
    : Boolean(state.rows?.some((row) => hasErrors(row.state) || ('keyError' in row && row.keyError)));
}

/** Whether a control's own text is what the page showed in it. */
function isEchoOf(digest: string, { compiled, posted }: BindTarget): boolean {
  const text = compiled.shape === 'scalar' && !compiled.isWriteOnly ? textOf(posted, compiled) : undefined;
  const label = posted?.textAt(WIRE.label);
  const isLabelLeft =
    label === undefined || (isEcho(label, posted?.textAt(WIRE.shown) ?? '') && !posted?.child(WIRE.choice));
  const sent = text instanceof Unreadable ? text.lossy : text;
  return sent !== undefined && isLabelLeft && !posted?.children?.has(WIRE.plain) && digestOf(sent) === digest;
}

/** Whether what was bound is what the page showed. An error of the list's own says only that it has changed. */
export function isAsShown(digest: string, state: FieldState, target: BindTarget): boolean {
  const isSound =
    state.error?.key === 'listChanged' || state.error?.key === 'rowUnknown'
      ? !hasErrors(Object.create(state, { error: { value: undefined } }))
      : !hasErrors(state);
  return (
    isEchoOf(digest, target) ||
    (isSound && digestOfValue(target.compiled, state.value, target.only, target.parent.binding.environment) === digest)
  );
}

/** A list is merged by row or by member, and an object field by field, as long as nobody has changed its type. */
function isMergedWithin({ compiled, posted, original }: BindTarget, digest: string): boolean {
  if (compiled.shape !== 'object')
    return compiled.shape === 'list' && Boolean(posted?.children?.has(WIRE.was) || notedMembers(digest));
  if (!compiled.subtypes) return true;
  const type = subtypeNameOf(compiled, original);
  return Boolean(original) && digestOf(type) === typeDigestIn(digest) && (posted?.textAt(WIRE.type) ?? type) === type;
}

/** Binds a value that the page has noted, so that it changes only if the person changed it. */
export function bindNoted(target: BindTarget, digest: string, bind: Bind): FieldState {
  const { compiled, original, only, parent } = target;
  const { environment } = parent.binding;
  if (isMergedWithin(target, digest)) return bind(target);
  const isSingle = compiled.shape === 'scalar';
  const single = isSingle ? bind(target) : undefined;
  if (single && !single.isTouched) return single;
  const stored = digestOfValue(compiled, original, only, environment);
  if (stored === digest) return single ?? bind({ ...target, merges: false });
  const state = single ?? bind({ ...target, merges: false, overwrites: true });
  if (!state.isTouched) return state;
  if (isAsShown(digest, state, target)) return bind({ ...target, posted: undefined });
  if (!hasErrors(state) && digestOfValue(compiled, state.value, only, environment) === stored) return state;
  const value = storedText(target);
  state.error = new FieldError(value === '' ? 'conflictCleared' : 'conflict', { value });
  return state;
}

function stateFor({ compiled, original }: BindTarget): FieldState {
  const State = { scalar: ScalarState, object: ObjectState, list: ListState, map: MapState }[compiled.shape];
  return new State(compiled, original, true);
}

/** The error for a field that the page let the person edit, and that someone else has since locked or hidden. */
export function withdrawnField(target: BindTarget, { digest, wasShown }: Noted): FieldState | undefined {
  const { compiled, parent, posted } = target;
  const { context } = parent.binding.environment;
  if (isShown(compiled, parent.container, context)) {
    const tried = compiled.isReadOnly ? parent.binding.field({ ...target, was: digest }) : undefined;
    if (!tried?.isTouched) return undefined;
    const state = stateFor(target).refuse(new FieldError('conflictLocked', { value: storedText(target) }));
    if (state.shape === 'scalar' && tried.shape === 'scalar' && !compiled.suggestions)
      state.typed = tried.typed ?? editText(compiled, tried.value, parent.binding.environment);
    return state;
  }
  // The stored value of a hidden field plays no part, or a forged note could be used to guess it.
  const typed = compiled.shape === 'scalar' ? (posted?.textAt(WIRE.label) ?? textOf(posted, compiled)) : undefined;
  const isTheirDoing = wasShown && !isShown(compiled, parent.before, context);
  if (!isTheirDoing || typeof typed !== 'string' || isEchoOf(digest, target)) return undefined;
  return stateFor(target).refuse(new FieldError('conflictHidden', { value: typed }));
}
