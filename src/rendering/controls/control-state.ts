import { perField } from '../cache/field-cache.js';
import { Variation } from '../client/variation.js';
import type { BoundField } from '../fields/bound-field.js';
import { NO_NAME } from '../fields/field-name.js';

const variationOf = perField((field: BoundField) => new Variation(field));

export type StateKey = string | number;

/** Whether a field is locked or in error, and what it stands in, as a number below 256. */
export function stateOf({ scope, prefix, errors }: BoundField, isLocked: boolean): number {
  return scope.state | (isLocked ? 1 : 0) | (prefix === NO_NAME ? 0 : 64) | (errors.length > 0 ? 128 : 0);
}

const variationKey = (field: BoundField): string => variationOf(field).keyFor(field);
const keepsStored = (field: BoundField): boolean => field.keepsStored;

/** All of an instance's state that shapes its control, as a key. `more` is a whole number of the caller's own. */
export function controlKey(field: BoundField, isLocked: boolean, more: number): StateKey {
  const key =
    stateOf(field, isLocked) + (field.compiled.isWriteOnly && field.decide(keepsStored) ? 256 : 0) + 512 * more;
  return variationOf(field).isNone ? key : `${key}:${field.decide(variationKey)}`;
}
