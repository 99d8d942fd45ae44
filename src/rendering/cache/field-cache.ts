import type { CompiledModel } from '../../metadata/compile/compiled-model.js';
import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import { type FieldName, joinNames, NO_NAME, nameFrom } from '../fields/field-name.js';

const DOT = nameFrom('.', '.', false);

/** What stands between a name and that of a member. The paths of errors leave a form's prefix out. */
const SEPARATORS = { model: NO_NAME, prefixed: nameFrom('.', '', false), row: DOT };

/** Only this many variants of a field are kept at one place, since each condition doubles their number. */
const MOST_VARIANTS = 64;

/** The caches of all models' fields, under one set of templates and in one language. */
export class FieldCaches {
  readonly #tops = new WeakMap<CompiledField, Partial<Record<keyof typeof SEPARATORS, FieldCache>>>();

  /** For a field that names start from: a model, a model under a prefix, or something that comes and goes as a row does. */
  top(compiled: CompiledField, kind: keyof typeof SEPARATORS): FieldCache {
    const known = this.#tops.get(compiled) ?? { model: undefined, prefixed: undefined, row: undefined };
    if (known[kind] === undefined) {
      known[kind] = new FieldCache(this, compiled, NO_NAME, SEPARATORS[kind], kind !== 'model', 0);
      this.#tops.set(compiled, known);
    }
    return known[kind];
  }
}

/** What is kept from page to page for one variant of a field, at one place in a form or in a row. */
export class FieldCache {
  /** What `perField` keeps. */
  readonly slots: unknown[] = [];
  /** The newest `CachedMarkup`. It is read for every field on every page, so it is in no slot. */
  markup: unknown = undefined;
  /** By the field's place in its model: the newest of those for its variants, and for subclasses that have another there. */
  readonly #members: FieldCache[] = [];
  #older: FieldCache | undefined = undefined;

  constructor(
    readonly all: FieldCaches,
    readonly compiled: CompiledField,
    readonly name: FieldName,
    private readonly separator: FieldName,
    /** Whether the name follows a prefix that each page gives, as that of a row. */
    readonly isRelative: boolean,
    readonly depth: number,
  ) {}

  member(compiled: CompiledField, at: number, model: CompiledModel): FieldCache {
    const newest = this.#members[at];
    return newest !== undefined && newest.compiled === compiled ? newest : this.#findMember(compiled, at, model);
  }

  #findMember(compiled: CompiledField, at: number, model: CompiledModel): FieldCache {
    let count = 0;
    for (let known = this.#members[at]; known !== undefined; known = known.#older, count++)
      if (known.compiled === compiled) return known;
    const mayClash = !model.hasDistinctIds || model.fields[at]?.idPart !== compiled.idPart;
    const name = joinNames(joinNames(this.name, this.separator), nameFrom(compiled.wireName, compiled.name, mayClash));
    const member = new FieldCache(this.all, compiled, name, DOT, this.isRelative, this.depth + 1);
    if (count < MOST_VARIANTS) member.#older = this.#members[at];
    this.#members[at] = member;
    return member;
  }
}

let slotCount = 0;

/** Gives the function that gets what `make` has made for a field, making it on first use. */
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
