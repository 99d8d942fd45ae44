import { perField } from '../cache/field-cache.js';
import { Variation } from '../client/variation.js';
import type { BoundField } from '../fields/bound-field.js';
import { NO_NAME } from '../fields/field-name.js';

const variationOf = perField((field: BoundField) => new Variation(field));

/** Whether a field is locked or in error, and what it stands in, as a number. `more` is a whole number of the caller's. */
export function stateOf({ scope, prefix, errors }: BoundField, isLocked: boolean, more: number): number {
  return scope.state | (isLocked ? 1 : 0) | (prefix === NO_NAME ? 0 : 64) | (errors.length > 0 ? 128 : 0) | (more << 8);
}

const variationKey = (field: BoundField): string => variationOf(field).keyFor(field);
const keepsStored = (field: BoundField): boolean => field.keepsStored;

/** All else that an instance's control depends on, as a key. */
export function controlKey(field: BoundField): string {
  const stored = field.compiled.isWriteOnly && field.decide(keepsStored);
  return `${stored}:${variationOf(field).isNone ? '' : field.decide(variationKey)}`;
}
