import { isEditable, isShown, planFor } from '../../metadata/conditions.js';
import type { FieldPlan } from '../../metadata/field.js';
import type { Only } from '../../metadata/only.js';
import { sameValue } from '../../rules/rule.js';
import type { Scope } from '../binding.js';
import type { Entry } from '../entry.js';
import type { Posted } from '../input/posted.js';

function bindOne(scope: Scope, plan: FieldPlan, posted: Posted | undefined, only: Only): Entry {
  const original = scope.before[plan.name];
  const own = posted?.children?.get(plan.wireName);
  const entry = scope.binding.field({ scope, plan, posted: own, original, only: only?.get(plan.name), isRow: false });
  if (entry.value !== scope.holder[plan.name]) scope.holder[plan.name] = entry.value;
  return entry;
}

function isSame(a: unknown, b: unknown): boolean {
  if (!Array.isArray(a) || !Array.isArray(b)) return sameValue(a, b);
  return a.length === b.length && a.every((item, at) => sameValue(item, b[at]));
}

/** Binds or unbinds a field by the values now beside it. Says whether that changed its value. */
function reconsider(scope: Scope, at: number, posted: Posted | undefined, only: Only): boolean {
  const { holder, before, entries } = scope;
  const { context } = scope.binding.environment;
  const field = scope.model.fields[at] as FieldPlan;
  const known = entries[at];
  const plan = planFor(field, holder, before, context);
  // A field's own posted value never counts towards offering it.
  if (known) holder[field.name] = known.original;
  const offer = known ? planFor(field, holder, before, context) : plan;
  if (!isEditable(offer) || !isShown(offer, holder, context)) {
    entries[at] = undefined;
    return known !== undefined;
  }
  if (known?.plan === plan && !plan.choices && !plan.suggestions) {
    holder[field.name] = known.value;
    return false;
  }
  const entry = bindOne(scope, plan, posted, only);
  entries[at] = entry;
  return !known || !isSame(entry.value, known.value);
}

/**
 * Binds the fields of one object into `scope.holder`. Fields with conditions come last, and start from
 * their stored values, so that no two can vouch for each other. They are gone over until none changes.
 */
export function bindFields(scope: Scope, posted: Posted | undefined, only: Only): void {
  const { fields } = scope.model;
  const dependent: number[] = [];
  posted?.alignWith(scope.model);
  for (let at = 0; at < fields.length; at++) {
    const field = fields[at] as FieldPlan;
    const isWanted = !only || only.has(field.name);
    if (isWanted && field.isDependent) dependent.push(at);
    scope.entries[at] =
      isWanted && !field.isDependent && isEditable(field) ? bindOne(scope, field, posted, only) : undefined;
  }
  for (let round = 0; round <= dependent.length + 1; round++) {
    if (dependent.filter((at) => reconsider(scope, at, posted, only)).length === 0) return;
  }
}
