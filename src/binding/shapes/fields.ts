import type { FieldPlan } from '../../metadata/field.js';
import { isEditable, isShown, variantFor } from '../../offer/fields.js';
import type { Only } from '../../offer/only.js';
import { sameValue } from '../../rules/rule.js';
import type { Scope } from '../binding.js';
import { detachField } from '../copy/working-copy.js';
import type { Entry } from '../entry.js';
import type { Posted } from '../input/posted.js';

function bindOne(scope: Scope, plan: FieldPlan, posted: Posted | undefined, only: Only): Entry {
  const { holder, model } = scope;
  const original = scope.before[plan.name];
  const own = posted?.children?.get(plan.wireName);
  const entry = scope.binding.field({ scope, plan, posted: own, original, only: only?.get(plan.name), isRow: false });
  // A setter may note every assignment as a change, as those of ORMs do.
  const isNeedless = model.settable.includes(plan.name) && !entry.isTouched && original !== undefined;
  if (entry.value !== holder[plan.name] && !isNeedless) holder[plan.name] = entry.value;
  return entry;
}

function isSame(a: unknown, b: unknown): boolean {
  if (!Array.isArray(a) || !Array.isArray(b)) return sameValue(a, b);
  return a.length === b.length && a.every((item, at) => sameValue(item, b[at]));
}

/** The fields whose entries did not bind, and so still hold values that the person did not mean. */
function undecidedIn({ entries }: Scope, self: number): string[] {
  return entries.flatMap((entry, at) =>
    at !== self && (entry?.refusal || entry?.isProvisional) ? entry.plan.name : [],
  );
}

const isPassword = (plan: FieldPlan): boolean => plan.isPassword;

/** Binds or unbinds a field by the values now beside it. Says whether that changed its value. */
function reconsider(scope: Scope, at: number, posted: Posted | undefined, only: Only): boolean {
  const { holder, before, entries, owner } = scope;
  const { context, models } = scope.binding.environment;
  const field = scope.model.fields[at] as FieldPlan;
  const known = entries[at];
  const plan = variantFor(field, holder, before, context);
  // A field's own posted value never counts towards offering it.
  const isReset = known !== undefined && (known.isTouched || known.original === undefined);
  if (isReset) holder[field.name] = known.original;
  const offer = isReset ? variantFor(field, holder, before, context) : plan;
  const isHidden = isEditable(offer, only) && !isShown(offer, holder, context);
  const own = isHidden ? posted?.children?.get(field.wireName) : undefined;
  const undecided = own ? undecidedIn(scope, at) : [];
  const isProvisional = undecided.length > 0 && isShown(offer, holder, context, undecided);
  owner.carried?.delete(field.name);
  if (!isEditable(offer, only) || (isHidden && !isProvisional)) {
    // Nothing tells which values a function reads, nor that the field may be seen. So its entry only travels on.
    if (
      own &&
      undecided.length > 0 &&
      !models.reaches(offer, isPassword) &&
      offer.showIf.some((each) => typeof each === 'function')
    )
      owner.carried = (owner.carried ?? new Map()).set(field.name, own);
    entries[at] = undefined;
    return known !== undefined;
  }
  const isKept = known?.plan === plan && !plan.choices && !plan.suggestions;
  if (isKept && isReset) holder[field.name] = known.value;
  const entry = isKept ? known : bindOne(scope, plan, posted, only);
  const wasProvisional = known?.isProvisional;
  entry.isProvisional = isProvisional;
  entries[at] = entry;
  return !known || !isSame(entry.value, known.value) || wasProvisional !== isProvisional;
}

/**
 * Binds the fields of one object into `scope.holder`. Fields with conditions come last, and start from
 * their stored values, so that no two can vouch for each other. They are gone over until none changes.
 */
export function bindFields(scope: Scope, posted: Posted | undefined, only: Only): void {
  const { fields } = scope.model;
  const { environment, copies } = scope.binding;
  const dependent: number[] = [];
  posted?.alignWith(scope.model);
  for (let at = 0; at < fields.length; at++) {
    const field = fields[at] as FieldPlan;
    if (field.isDependent) dependent.push(at);
    scope.entries[at] = !field.isDependent && isEditable(field, only) ? bindOne(scope, field, posted, only) : undefined;
  }
  for (let round = 0; round <= dependent.length + 1; round++) {
    if (dependent.filter((at) => reconsider(scope, at, posted, only)).length === 0) break;
  }
  for (const field of fields) detachField(field, scope.before, scope.holder, environment.models, copies);
}
