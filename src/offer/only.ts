import type { FieldPlan } from './field.js';
import { type AnySelector, segmentsOf } from './paths.js';
import type { Registry } from './registry.js';

/** The fields that a form is narrowed to, by name. Undefined stands for all, at any level. */
export type Only = Map<string, Only> | undefined;

/** A path into a list, such as `lines[0].qty`, picks that field of every row. */
export function toOnly(selectors: readonly AnySelector[] | undefined, root: FieldPlan, models: Registry): Only {
  if (!selectors) return undefined;
  const tree = new Map<string, Only>();
  for (const selector of selectors) {
    const segments = segmentsOf(selector);
    if (segments.length === 0) return undefined;
    models.locate(root, segments);
    const names = segments.filter((_, at) => !models.locate(root, segments.slice(0, at)).plan.item);
    let level: Only = tree;
    for (const [at, name] of names.entries()) {
      if (at === names.length - 1) level?.set(name, undefined);
      else if (level && !level.has(name)) level.set(name, new Map());
      level = level?.get(name);
    }
  }
  return tree;
}
