import { NO_COLOR } from '../rules/converters/simple.js';
import type { AnyModel, Environment } from './context.js';
import type { FieldPlan } from './field.js';
import type { ModelPlan } from './model.js';

const isAbsent = (value: unknown): boolean => value === undefined || value === null || Number.isNaN(value);

/** A value as locale-free text: how an option, a lookup's id or a row's key is posted. */
export function tokenOf(plan: FieldPlan, value: unknown, { context, timeZone }: Environment): string {
  if (isAbsent(value)) return '';
  return plan.binder ? plan.binder.format(value, context) : plan.converter.format(value, { timeZone });
}

/** Whether a field's value is picked, and so posted as a token, where others are typed. */
export function isPicked(plan: FieldPlan): boolean {
  return plan.choices !== undefined || plan.isKey || plan.suggestions?.freeText === false;
}

/** A password or a file is posted, but a page never holds its value. */
export function isWriteOnly(plan: FieldPlan): boolean {
  return plan.isPassword || (plan.item ?? plan).type === File;
}

/** A checkbox has two states. A nullable boolean needs three, unless it must be true. */
export function isCheckbox(plan: FieldPlan): boolean {
  if (plan.type !== Boolean || plan.choices || plan.binder) return false;
  return plan.blank !== null || plan.rules.some(({ kind }) => kind === 'mustBeTrue');
}

/** The text that a value's editor shows, which is what comes back when it is left alone. */
export function editText(plan: FieldPlan, value: unknown, environment: Environment): string {
  if (plan.isPassword || plan.type === File) return '';
  if (plan.binder || isPicked(plan)) return tokenOf(plan, value, environment);
  if (plan.isColor && (isAbsent(value) || value === '')) return NO_COLOR;
  if (isAbsent(value)) return isCheckbox(plan) ? 'false' : '';
  return plan.converter.format(value, environment);
}

/** The values of the fields that a lookup depends on. */
export function parentsOf(
  plan: FieldPlan,
  holder: object,
  model: ModelPlan,
  environment: Environment,
): Record<string, string> {
  const parents: Record<string, string> = {};
  for (const name of plan.suggestions?.dependsOn ?? []) {
    const field = model.find(name);
    const value = (holder as AnyModel)[name];
    const token = field ? tokenOf(field, value, environment) : String(value ?? '');
    if (token !== '') parents[name] = token;
  }
  return parents;
}
