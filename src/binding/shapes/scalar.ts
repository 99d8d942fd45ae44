import { isBlankOption, type Option, optionsOf } from '../../metadata/choices.js';
import { WIRE } from '../../metadata/paths.js';
import { isCheckbox, tokenOf } from '../../metadata/value-text.js';
import { stringConverter } from '../../rules/converters/simple.js';
import { Refusal } from '../../rules/refusal.js';
import { sameValue } from '../../rules/rule.js';
import { isBlank, isEcho, unifyLineEnds } from '../../rules/text.js';
import type { Slot } from '../binding.js';
import { Entry } from '../entry.js';
import { PENDING } from '../questions.js';
import { isUntouched, textOf, Unreadable } from './posted-text.js';

export function acceptBlank(entry: Entry): Entry {
  const { plan } = entry;
  return plan.refusesBlank ? entry.refuse(new Refusal('required'), '') : entry.accept(plan.blank);
}

/** Settles an entry with what a converter, a binder or a lookup made of a text. */
export function settle(entry: Entry, outcome: unknown, typed: string): Entry {
  if (outcome === PENDING) entry.isPending = true;
  else if (outcome instanceof Refusal) entry.refuse(outcome, typed);
  else entry.accept(outcome);
  return entry;
}

function findOption({ plan, scope }: Slot, holder: object, text: string): Option | undefined {
  const { environment } = scope.binding;
  const options = optionsOf(plan, holder, environment.context);
  const exact = options.find(({ value }) => isEcho(text, tokenOf(plan, value, environment)));
  if (exact) return exact;
  const lower = text.trim().toLowerCase();
  const parsed = plan.converter.parse(text.trim(), { timeZone: environment.timeZone });
  return (
    options.find(({ member }) => member === text.trim()) ??
    options.find(
      ({ value, member }) =>
        member?.toLowerCase() === lower ||
        tokenOf(plan, value, environment).toLowerCase() === lower ||
        sameValue(value, parsed),
    )
  );
}

function keep(entry: Entry, slot: Slot): Entry {
  const { plan, scope, original } = slot;
  if (typeof plan.choices === 'function') {
    // A stored value that is no longer listed may stay, unless this very post took it off the list.
    const token = tokenOf(plan, original, scope.binding.environment);
    const isStale = token !== '' && !findOption(slot, scope.holder, token) && findOption(slot, scope.before, token);
    if (isStale) entry.refuse(new Refusal('choice'), '');
  }
  // With no stored value to preserve, an empty box means false.
  const isFresh = original === undefined && (scope.isNew || slot.isRow);
  if (isFresh && entry.isPosted && isCheckbox(plan) && !scope.binding.post.isJson) entry.value = false;
  return entry;
}

function parse(slot: Slot, typed: string, text: string): unknown {
  const { plan, scope, posted } = slot;
  if (plan.choices) {
    const option = findOption(slot, scope.holder, typed);
    return option ? option.value : new Refusal('choice');
  }
  if (plan.binder) return scope.binding.questions.parse(posted as object, plan, text);
  const isPlain = plan.numberStyle && posted?.children?.has(WIRE.plain);
  return plan.converter.parse(text, isPlain ? { timeZone: 'UTC' } : scope.binding.region);
}

/** A page never holds a password, so the blank that follows one that was typed does not mean "leave it". */
function bindPassword(entry: Entry, slot: Slot, typed: string | undefined): Entry {
  const { post } = slot.scope.binding;
  const isAwaited = !typed && Boolean(slot.posted?.children?.has(WIRE.again));
  entry.wasTyped = Boolean(typed) || (isAwaited && (post.hasCommand || post.isExpired));
  if (typed) return settle(entry, parse(slot, typed, typed), typed);
  return isAwaited && !entry.wasTyped ? entry.refuse(new Refusal('passwordMissing')) : keep(entry, slot);
}

export function bindScalar(slot: Slot): Entry {
  const { plan, original } = slot;
  const { binding } = slot.scope;
  const entry = new Entry(plan, original);
  const typed = textOf(slot.posted, plan);
  entry.isPosted = typed !== undefined;
  if (typed instanceof Unreadable) {
    const isStored =
      typed.lossy !== undefined &&
      (isUntouched(typed.lossy, plan, original, binding) || typed.lossy === String(original));
    return isStored ? entry : entry.refuse(typed.refusal, typed.typed);
  }
  if (plan.isPassword) return bindPassword(entry, slot, typed);
  // What a number box posts may spell the stored value in the locale, and mean another.
  const isPlain = plan.numberStyle && slot.posted?.children?.has(WIRE.plain);
  if (
    typed === undefined ||
    (isPlain ? typed === tokenOf(plan, original, binding.environment) : isUntouched(typed, plan, original, binding))
  )
    return keep(entry, slot);
  if (isBlank(typed)) {
    const option =
      plan.choices &&
      !slot.isRow &&
      optionsOf(plan, slot.scope.holder, binding.environment.context).find(isBlankOption);
    return option && !isBlank(plan.initial) ? entry.accept(option.value) : acceptBlank(entry);
  }
  const text = unifyLineEnds(typed);
  return settle(entry, parse(slot, typed, plan.trim || plan.converter !== stringConverter ? text.trim() : text), typed);
}
