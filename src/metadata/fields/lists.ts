import type { CompiledField } from './compiled-field.js';
import type { AnyModel } from './context.js';

export function isFileList(compiled: CompiledField): boolean {
  return compiled.shape === 'list' && compiled.item?.type === File;
}

/** Whether a list's values are chosen in one control, as with checkboxes or chips. */
export function isMultiple(compiled: CompiledField): boolean {
  return (
    compiled.shape === 'list' && compiled.item?.shape === 'scalar' && Boolean(compiled.choices ?? compiled.suggestions)
  );
}

/** A list as an array. An ORM may keep one in a collection of its own. */
export function asArray(list: unknown): unknown {
  return typeof list === 'object' && list !== null && !Array.isArray(list) && Symbol.iterator in list
    ? Array.from(list as Iterable<unknown>)
    : list;
}

export function valueIn(container: object, { name, shape }: CompiledField): unknown {
  const value = (container as AnyModel)[name];
  return shape === 'list' ? asArray(value) : value;
}

/** Writes each row's position to the property that the list's `order` names, if it names one. */
export function numberRows({ rowOrder }: CompiledField, rows: readonly unknown[]): void {
  if (typeof rowOrder !== 'string') return;
  for (const [at, row] of rows.entries()) if (row) (row as AnyModel)[rowOrder] = at;
}

/** The files that a field holds. A session store turns a `File` into `{}`, which is none. */
export function filesIn(value: unknown): File[] {
  return [value].flat().filter((each): each is File => typeof (each as File | undefined)?.name === 'string');
}
