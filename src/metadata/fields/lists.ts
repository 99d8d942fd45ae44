import type { CompiledField } from './compiled-field.js';

export function isFileList(compiled: CompiledField): boolean {
  return compiled.shape === 'list' && compiled.item?.type === File;
}

/** Whether a list's values are chosen in one control, as with checkboxes or chips. */
export function isMultiple(compiled: CompiledField): boolean {
  return (
    compiled.shape === 'list' && compiled.item?.shape === 'scalar' && Boolean(compiled.choices ?? compiled.suggestions)
  );
}
