import type { FieldName } from '../fields/field-name.js';

let cacheSlots = 0;

/** Gives the function that gets what `make` has prepared for a field's variant, making it on first use. */
export function perField<Field extends { name: FieldName }, Value>(
  make: (field: Field) => Value,
): (field: Field) => Value {
  const slot = cacheSlots++;
  return (field) => {
    const { cached } = field.name;
    const known = cached[slot];
    if (known !== undefined) return known as Value;
    cached[slot] = make(field);
    return cached[slot] as Value;
  };
}
