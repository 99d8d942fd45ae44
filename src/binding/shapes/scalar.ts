import type { Option } from '../../metadata/fields/field-options.js';
import { isBlankOption, isDynamic } from '../../metadata/fields/field-options.js';
import { optionsOf, optionToken } from '../../metadata/instances/choices.js';
import { isCheckbox, numberBoxRegion, numberBoxText, tokenOf } from '../../metadata/instances/value-text.js';
import { WIRE } from '../../metadata/paths.js';
import { FAILED, LOADING } from '../../offer/choice-loader.js';
import { sameValue } from '../../rules/rule.js';
import { stringConverter } from '../../text/converters/simple.js';
import { FieldError } from '../../text/field-error.js';
import { isBlank, isEcho, unifyLineEnds } from '../../text/text.js';
import type { BindTarget } from '../binding.js';
import { ScalarState } from '../field-state.js';
import { CHECK_FAILED, PENDING } from '../pending-lookups.js';
import { isUntouched, textOf, Unreadable } from './posted-text.js';

export function acceptBlank(state: ScalarState): ScalarState {
  const { compiled } = state;
  return compiled.refusesBlank ? state.refuse(new FieldError('required'), '') : state.accept(compiled.blank);
}

/** Settles an entry with what a converter, a binder or a lookup made of a text. */
export function settle(state: ScalarState, outcome: unknown, typed: string): ScalarState {
  if (outcome === PENDING) state.isPending = true;
  else if (outcome instanceof FieldError) state.refuse(outcome, typed);
  else if (!state.compiled.converter.isSame?.(outcome, state.original)) state.accept(outcome);
  return state;
}

function findOption({ compiled, parent }: BindTarget, container: object, text: string): Option | undefined {
  const { environment } = parent.binding;
  const options = optionsOf(compiled, container, environment);
  const exact = options.find((option) => isEcho(text, optionToken(compiled, option, environment)));
  if (exact) return exact;
  const lower = text.trim().toLowerCase();
  const parsed = compiled.converter.parse(text.trim(), { timeZone: environment.timeZone });
  return (
    options.find(({ member }) => member === text.trim()) ??
    options.find(
      (option) =>
        option.member?.toLowerCase() === lower ||
        optionToken(compiled, option, environment).toLowerCase() === lower ||
        sameValue(option.value, parsed),
    )
  );
}

function choose(target: BindTarget, typed: string): unknown {
  const { compiled, parent, posted } = target;
  const options = optionsOf(compiled, parent.container, parent.binding.environment);
  if (options === LOADING || options === FAILED) return options === LOADING ? PENDING : CHECK_FAILED;
  const option = findOption(target, parent.container, typed);
  if (!option || option.disabled) return new FieldError('choice');
  return compiled.binder && option.token
    ? parent.binding.pending.parse(posted as object, compiled, option.token)
    : option.value;
}

function keep(state: ScalarState, target: BindTarget): ScalarState {
  const { compiled, parent, original } = target;
  if (isDynamic(compiled.choices)) {
    // A stored value that is no longer listed may stay, unless this very post took it off the list.
    const token = tokenOf(compiled, original, parent.binding.environment);
    const isStale =
      token !== '' &&
      optionsOf(compiled, parent.container, parent.binding.environment) !== FAILED &&
      !findOption(target, parent.container, token) &&
      findOption(target, parent.before, token);
    if (isStale) state.refuse(new FieldError('choice'), '');
  }
  // With no stored value to preserve, an empty box means false.
  const isFresh = original === undefined && (parent.isNew || target.isRow);
  if (original === undefined && state.isPosted && compiled.declaredBlank === false) state.accept(false);
  if (isFresh && state.isPosted && isCheckbox(compiled) && !parent.binding.post.isJson) state.value = false;
  return state;
}

function parse(target: BindTarget, typed: string, text: string): unknown {
  const { compiled, parent, posted } = target;
  if (compiled.choices) return choose(target, typed);
  if (compiled.binder) return parent.binding.pending.parse(posted as object, compiled, text);
  const isPlain = compiled.numberStyle && posted?.children?.has(WIRE.plain);
  return compiled.converter.parse(text, isPlain ? numberBoxRegion(compiled) : parent.binding.region);
}

/** A page never holds a password, so the blank that follows one that was typed does not mean "leave it". */
function bindPassword(state: ScalarState, target: BindTarget, typed: string | undefined): ScalarState {
  const { post } = target.parent.binding;
  const isAwaited = !typed && Boolean(target.posted?.children?.has(WIRE.again));
  state.wasTyped = Boolean(typed) || (isAwaited && (post.hasCommand || post.isExpired));
  state.isHeld = Boolean(typed && target.posted?.children?.has(WIRE.held));
  if (typed) return settle(state, parse(target, typed, typed), typed);
  return isAwaited && !state.wasTyped ? state.refuse(new FieldError('passwordMissing')) : keep(state, target);
}

export function bindScalar(target: BindTarget): ScalarState {
  const { compiled, original } = target;
  const { binding } = target.parent;
  const typed = textOf(target.posted, compiled);
  const state = new ScalarState(compiled, original, typed !== undefined);
  if (typed instanceof Unreadable) {
    const isStored =
      typed.lossy !== undefined &&
      (isUntouched(typed.lossy, compiled, original, binding) || typed.lossy === String(original));
    return isStored ? state : state.refuse(typed.error, typed.typed);
  }
  if (compiled.isPassword) return bindPassword(state, target, typed);
  // What a number box posts may spell the stored value in the locale, and mean another.
  const isPlain = compiled.numberStyle && target.posted?.children?.has(WIRE.plain);
  if (
    typed === undefined ||
    (isPlain ? typed === numberBoxText(compiled, original) : isUntouched(typed, compiled, original, binding))
  )
    return keep(state, target);
  if (isBlank(typed)) {
    const option =
      compiled.choices &&
      !target.isRow &&
      optionsOf(compiled, target.parent.container, binding.environment).find(isBlankOption);
    return option && !isBlank(compiled.initial) ? state.accept(option.value) : acceptBlank(state);
  }
  const text = unifyLineEnds(typed);
  return settle(
    state,
    parse(target, typed, compiled.trim || compiled.converter !== stringConverter ? text.trim() : text),
    typed,
  );
}
