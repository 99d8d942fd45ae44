import type { CompiledModel } from '../../metadata/compile/compiled-model.js';
import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import { BoundedCache } from '../../text/bounded-cache.js';
import { type FieldName, joinNames, NO_NAME, nameFrom } from '../fields/field-name.js';

/** The caches of all models' fields, under one set of templates and in one language. */
export class FieldCaches {
  readonly #roots = new WeakMap<CompiledField, BoundedCache<FieldCache>>();
  readonly #relative = new WeakMap<CompiledField, FieldCache>();

  root(compiled: CompiledField, name: string): FieldCache {
    const known = this.#roots.get(compiled) ?? new BoundedCache(8);
    if (known.size === 0) this.#roots.set(compiled, known);
    return known.get(name) ?? known.set(name, new FieldCache(this, compiled, nameFrom(name, '', false), false, 0));
  }

  /** For a field whose name comes and goes, as a row's does. */
  relative(compiled: CompiledField): FieldCache {
    const known = this.#relative.get(compiled);
    if (!known) this.#relative.set(compiled, new FieldCache(this, compiled, NO_NAME, true, 0));
    return known ?? this.relative(compiled);
  }
}

/** What is kept from page to page for one variant of a field, at one place in a form or in a row. */
export class FieldCache {
  readonly slots: unknown[] = [];
  markup: unknown = undefined;
  /** By the field's place in its model: one for each variant, and for each subclass that has another field there. */
  readonly #members: FieldCache[] = [];
  #other: FieldCache | undefined = undefined;

  constructor(
    readonly all: FieldCaches,
    readonly compiled: CompiledField,
    /** The whole name, or where it is relative what follows the row's. */
    readonly name: FieldName,
    readonly isRelative: boolean,
    readonly depth: number,
  ) {}

  member(compiled: CompiledField, at: number, model: CompiledModel): FieldCache {
    const newest = this.#members[at];
    return newest !== undefined && newest.compiled === compiled ? newest : this.#findMember(compiled, at, model);
  }

  #findMember(compiled: CompiledField, at: number, model: CompiledModel): FieldCache {
    let others = 0;
    for (let known = this.#members[at]; known !== undefined; known = known.#other, others++)
      if (known.compiled === compiled) return known;
    const dot = (start: string): string => (start || this.isRelative ? '.' : '');
    const own = nameFrom(
      dot(this.name.text) + compiled.wireName,
      dot(this.name.path) + compiled.name,
      !model.hasDistinctIds || model.fields[at]?.idPart !== compiled.idPart,
    );
    const member = new FieldCache(this.all, compiled, joinNames(this.name, own), this.isRelative, this.depth + 1);
    if (others < 64) member.#other = this.#members[at];
    this.#members[at] = member;
    return member;
  }
}

let slotCount = 0;

/** Gives the function that gets what `make` has prepared for a field, making it on first use. */
export function perField<Field extends { cache: FieldCache }, Value>(
  make: (field: Field) => Value,
): (field: Field) => Value {
  const slot = slotCount++;
  return (field) => {
    const { slots } = field.cache;
    slots[slot] ??= make(field);
    return slots[slot] as Value;
  };
}
