import type { FieldPlan } from './field.js';

export function isFileList(plan: FieldPlan): boolean {
  return plan.shape === 'list' && plan.item?.type === File;
}

/** Whether a list's values are chosen in one control, as with checkboxes or chips. */
export function isMultiple(plan: FieldPlan): boolean {
  return plan.shape === 'list' && plan.item?.shape === 'scalar' && Boolean(plan.choices ?? plan.suggestions);
}
