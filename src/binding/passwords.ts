import { variantsOf } from '../metadata/compile/compile-field.js';
import type { Registry } from '../metadata/compile/registry.js';
import type { CompiledField } from '../metadata/fields/compiled-field.js';
import type { AnyModel } from '../metadata/fields/context.js';
import { entriesOf } from '../metadata/fields/field-type.js';

function collect(
  compiled: CompiledField,
  value: unknown,
  models: Registry,
  found: Set<unknown>,
  seen: Set<unknown>,
): void {
  if (!value || seen.has(value)) return;
  if (compiled.shape === 'scalar') {
    if (variantsOf(compiled).some(({ isPassword }) => isPassword)) found.add(value);
    return;
  }
  seen.add(value);
  if (compiled.item) for (const [, item] of entriesOf(value)) collect(compiled.item, item, models, found, seen);
  else
    for (const field of models.modelOf(compiled, value).fields)
      collect(field, (value as AnyModel)[field.name], models, found, seen);
}

function without(value: unknown, passwords: Set<unknown>, above: unknown[]): unknown {
  if (typeof value !== 'object' || value === null || value instanceof Date || value instanceof Blob) return value;
  if (above.includes(value)) return undefined;
  const plain: unknown =
    typeof (value as AnyModel).toJSON === 'function' ? (value as { toJSON(): unknown }).toJSON() : value;
  if (typeof plain !== 'object' || plain === null) return plain;
  const inner = (each: unknown): unknown => without(each, passwords, [...above, value]);
  const kept = Object.entries(plain).filter(([, each]) => !passwords.has(each));
  return Array.isArray(plain)
    ? kept.map(([, each]) => inner(each))
    : Object.fromEntries(kept.map(([name, each]) => [name, inner(each)]));
}

/** A model as data without its passwords. They are sought by value, since an accessor may keep one anywhere. */
export function withoutPasswords(compiled: CompiledField, model: unknown, models: Registry): unknown {
  const passwords = new Set<unknown>();
  collect(compiled, model, models, passwords, new Set());
  return passwords.size === 0 ? model : without(model, passwords, []);
}
