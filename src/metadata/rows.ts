import type { FieldPlan } from './field.js';

/** How few and how many rows a list's buttons may leave. */
export function rowBounds(plan: FieldPlan, most: number): { min: number; max: number } {
  const length = plan.rules.find((rule) => rule.kind === 'length');
  return { min: length?.min ?? 0, max: Math.min(length?.max ?? most, most) };
}

/** Gives keys for new rows. They are not numbers, so they never name a stored row. */
export function freshKeys(used: Iterable<string>): () => string {
  const taken = new Set(used);
  let count = 0;
  return () => {
    while (taken.has(`n${++count}`));
    return `n${count}`;
  };
}

export function isFileList(plan: FieldPlan): boolean {
  return plan.shape === 'list' && plan.item?.type === File;
}

/** Whether a list's values are chosen in one control, as with checkboxes or chips. */
export function isMultiple(plan: FieldPlan): boolean {
  return plan.shape === 'list' && plan.item?.shape === 'scalar' && Boolean(plan.choices ?? plan.suggestions);
}
