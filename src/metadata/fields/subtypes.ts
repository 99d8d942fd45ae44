import type { CompiledField } from './compiled-field.js';
import { type ModelClass, typeOfValue } from './field-type.js';

export function subtypesOf(compiled: CompiledField): [name: string, type: ModelClass][] {
  return Object.entries(compiled.subtypes ?? {}).map(([name, get]) => [name, get()]);
}

/** The name under which `OneOf` lists a value's class, else its nearest listed base; blank when there is none. */
export function subtypeNameOf(compiled: CompiledField, value: unknown): string {
  const listed = subtypesOf(compiled).filter(([, type]) => value instanceof type);
  const nearest = listed.find(
    ([, type]) => type === typeOfValue(value) || !listed.some(([, other]) => other.prototype instanceof type),
  );
  return nearest?.[0] ?? '';
}
