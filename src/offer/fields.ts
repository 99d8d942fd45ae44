import { isBlankOption, optionsOf } from '../metadata/choices.js';
import { holds } from '../metadata/conditions.js';
import type { Context } from '../metadata/context.js';
import type { FieldPlan } from '../metadata/field.js';
import type { Only } from './only.js';

// Which fields of an instance a form has, and which of those a post may change.

/** The field as it is for one instance. Locks are judged on `before`, the instance as it was before the post. */
export function variantFor(plan: FieldPlan, holder: object, before: object, context: Context): FieldPlan {
  const offersBlank =
    plan.refusesBlank && typeof plan.choices === 'function' && optionsOf(plan, holder, context).some(isBlankOption);
  if (plan.clauses.length === 0 && !offersBlank) return plan;
  const active = plan.clauses.map(({ conditions }) => Number(holds(conditions, plan, holder, context)));
  const locked = plan.clauses.some(({ locks, conditions }) => locks && holds(conditions, plan, before, context));
  return plan.variant(active.join(''), plan.isReadOnly || locked, offersBlank);
}

/** Whether the form has the field at all, locked or not. */
export function isIncluded(plan: FieldPlan, only: Only): boolean {
  return plan.inEditor && (!only || only.has(plan.name));
}

/** `undecided` names the fields beside it whose entries did not bind, so that they can hide nothing. */
export function isShown(plan: FieldPlan, holder: object, context: Context, undecided?: readonly string[]): boolean {
  return plan.showIf.length === 0 || holds(plan.showIf, plan, holder, context, undecided);
}

export function isLocked(plan: FieldPlan): boolean {
  return plan.isReadOnly || !plan.inEditor;
}

/** Whether a post may change the field, as long as it is shown. */
export function isEditable(plan: FieldPlan, only: Only): boolean {
  return isIncluded(plan, only) && !plan.isReadOnly && !plan.isKey;
}
