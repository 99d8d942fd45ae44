import type { AnyModel } from '../../metadata/fields/context.js';
import { valueIn } from '../../metadata/fields/lists.js';
import type { FieldState, ObjectState } from '../field-state.js';

/** The value to write: the model's, which the handler may have changed, unless its setter kept none to read. */
export const valueToWrite = (owner: ObjectState, field: FieldState): unknown =>
  field.isSwallowed ? field.value : valueIn(owner.value as object, field.compiled);

/** The fields of an object that are to be written: those that the post touched, or of a new one all that have a value. */
export function fieldsToWrite({ fields, value }: ObjectState, isNew: boolean): FieldState[] {
  const model = value as AnyModel;
  const hasValue = ({ compiled }: FieldState): boolean =>
    model[compiled.name] !== undefined && model[compiled.name] !== null;
  // A column's default that was not sent, or was cleared, is left to the database.
  const isLeftOut = (field: FieldState): boolean =>
    isNew &&
    field.compiled.defaultValue !== undefined &&
    field.compiled.initial === undefined &&
    !(field.isPosted && hasValue(field));
  return fields.filter(
    (field): field is FieldState =>
      field !== undefined && !isLeftOut(field) && (hasChanged(field) || (isNew && hasValue(field))),
  );
}

export function hasChanged(state: FieldState | undefined): boolean {
  if (!state || state.changed) return state !== undefined;
  if (state.shape === 'scalar') return false;
  if (state.shape === 'object') return state.fields.some(hasChanged);
  return !(state.shape === 'list' && state.isOneControl) && Boolean(state.rows?.some((row) => hasChanged(row.state)));
}

/** ORMs skip an undefined value, which would leave a cleared column filled. */
export function changesOf(root: ObjectState, isNew: boolean): AnyModel {
  const model = root.value as AnyModel;
  const entries = fieldsToWrite(root, isNew).map(({ compiled: { name } }) => [name, model[name] ?? null]);
  return Object.fromEntries(isNew ? entries.filter(([, value]) => value !== null) : entries);
}
