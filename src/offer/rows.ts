import type { Registry } from '../metadata/compile/registry.js';
import type { CompiledField } from '../metadata/fields/compiled-field.js';
import type { AnyModel } from '../metadata/fields/context.js';
import type { Environment } from '../metadata/instances/environment.js';
import { tokenOf } from '../metadata/instances/value-text.js';

// What a post may do to the rows of a list or dictionary, and the keys that tell them apart.

/** Whether a post can only edit the rows, and cannot add, remove or move any. */
export function isFixed(list: CompiledField, only: object | undefined): boolean {
  return list.fixed || only !== undefined;
}

/** Whether a post may put a list's rows in another order. */
export const mayMove = (list: CompiledField): boolean => list.shape === 'list' && list.rowOrder !== false;

/** How few and how many rows a list's buttons may leave. */
export function rowBounds(list: CompiledField, most: number): { min: number; max: number } {
  const length = list.rules.find((rule) => rule.kind === 'length');
  return { min: length?.min ?? 0, max: Math.min(length?.max ?? most, most) };
}

/** Gives names for new rows. They are not numbers, so they never name a stored row. */
export function freshKeys(used: Iterable<string>): () => string {
  const taken = new Set(used);
  let count = 0;
  return () => {
    while (taken.has(`n${++count}`));
    return `n${count}`;
  };
}

/** The stored place that a name such as the 2 of `lines[2]` stands for. */
export function placeOf(wireKey: string, count: number): number | undefined {
  return /^(0|[1-9]\d*)$/.test(wireKey) && Number(wireKey) < count ? Number(wireKey) : undefined;
}

/** The `Key` fields of a list's rows, of whichever subtype. Several make one key together. */
export function keyFieldsOf(list: CompiledField, models: Registry): CompiledField[] {
  if (list.shape !== 'list' || list.item?.shape !== 'object') return [];
  const keys = models.modelsIn(list.item).flatMap((model) => model.keys);
  return keys.filter((key, at) => keys.findIndex(({ name }) => name === key.name) === at);
}

/** A key's parts as one text. Blank for a row that is not saved yet, whose parts are as its class starts them. */
export function joinKey(keys: readonly CompiledField[], parts: readonly string[], environment: Environment): string {
  const isUnset = (key: CompiledField, at: number): boolean =>
    parts[at] === '' || parts[at] === tokenOf(key, key.initial, environment);
  if (keys.every(isUnset)) return '';
  return parts.length === 1 ? (parts[0] as string) : JSON.stringify(parts);
}

export function keyPartsOf(keys: readonly CompiledField[], row: unknown, environment: Environment): string[] {
  return keys.map((key) => tokenOf(key, (row as AnyModel | undefined)?.[key.name], environment));
}
