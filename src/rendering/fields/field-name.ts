import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import { idOf, memberPath } from '../../metadata/paths.js';
import { BoundedCache } from '../../text/bounded-cache.js';
import { escapeHtml } from '../markup/safe-html.js';

/** Objects may nest without end, so names are kept only this many levels down. */
const KEPT_LEVELS = 3;

/** What is prepared for the fields of all models, under one set of templates and in one language. */
export class MarkupCache {
  readonly #fields = new WeakMap<CompiledField, unknown[]>();
  readonly #roots = new WeakMap<CompiledField, BoundedCache<FieldName>>();

  rootName(compiled: CompiledField, prefix: string): FieldName {
    if (!this.#roots.has(compiled)) this.#roots.set(compiled, new BoundedCache(8));
    return (this.#roots.get(compiled) as BoundedCache<FieldName>).obtain(
      prefix,
      () => new FieldName(this, compiled, prefix, ''),
    );
  }

  of(compiled: CompiledField): unknown[] {
    return this.#fields.get(compiled) ?? (this.#fields.set(compiled, []).get(compiled) as unknown[]);
  }
}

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

/** Where a field stands in a form: its posted name, the path of its errors, and the id that it would like. */
export class FieldName {
  readonly cached: unknown[];
  /** By the field's place in its model: a name for each variant, and for each subclass that has another field there. */
  #members: FieldName[][] | undefined = undefined;

  constructor(
    private readonly cache: MarkupCache,
    private readonly compiled: CompiledField,
    readonly text: string,
    readonly path: string,
    private readonly keptLevels = KEPT_LEVELS + 1,
    readonly id = idOf(text),
    readonly escaped = escapeHtml(text),
  ) {
    this.cached = cache.of(compiled);
  }

  /** Whether it is the same on every page, as the names in rows are not. */
  get isKept(): boolean {
    return this.keptLevels > 0;
  }

  member(compiled: CompiledField, at: number): FieldName {
    const known = this.#members?.[at];
    if (known) for (const each of known) if (each.compiled === compiled) return each;
    const { name, wireName, idPart } = compiled;
    const id = this.text === '' ? idPart : `${this.id}_${idPart}`;
    const escaped = memberPath(this.escaped, escapeHtml(wireName));
    const member = new FieldName(
      this.cache,
      compiled,
      memberPath(this.text, wireName),
      memberPath(this.path, name),
      this.keptLevels - 1,
      id,
      escaped,
    );
    if (!member.isKept) return member;
    this.#members ??= [];
    this.#members[at] = [...(known ?? []).slice(-15), member];
    return member;
  }

  /** The name of something below it that comes and goes, such as a row. */
  other(compiled: CompiledField, text: string, path: string): FieldName {
    return new FieldName(this.cache, compiled, text, path, 0);
  }
}
