import type { CompiledModel } from '../../metadata/compile/compiled-model.js';
import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import { idOf, memberPath } from '../../metadata/paths.js';
import { BoundedCache } from '../../text/bounded-cache.js';
import { fused } from '../markup/attributes.js';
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

/** Where a field stands in a form: its posted name, the path of its errors, and the id that it would like. */
export class FieldName {
  readonly cached: unknown[];
  /** By the field's place in its model: a name for each variant, and for each subclass that has another field there. */
  #members: FieldName[][] | undefined = undefined;
  /** What the names, the paths and the ids of its members start with. */
  #stems: [string, string, string] | undefined = undefined;

  constructor(
    private readonly cache: MarkupCache,
    private readonly compiled: CompiledField,
    readonly text: string,
    readonly path: string,
    /** Whether its id differs from that of every other such name in the form. */
    readonly hasDistinctId = true,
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

  member(compiled: CompiledField, at: number, model: CompiledModel): FieldName {
    const known = this.#members?.[at];
    for (let each = 0; known && each < known.length; each++)
      if ((known[each] as FieldName).compiled === compiled) return known[each] as FieldName;
    const member = this.#newMember(compiled, model.hasDistinctIds && model.fields[at]?.idPart === compiled.idPart);
    if (member.isKept) this.#keep(member, at);
    return member;
  }

  /** The name of something below it that comes and goes, such as a row. */
  other(compiled: CompiledField, text: string, path: string, hasDistinctId = false): FieldName {
    return new FieldName(this.cache, compiled, text, path, this.hasDistinctId && hasDistinctId, 0);
  }

  #newMember(compiled: CompiledField, hasDistinctId: boolean): FieldName {
    const { name, wireName, idPart } = compiled;
    this.#stems ??= [fused(memberPath(this.text, '')), memberPath(this.path, ''), this.text && fused(`${this.id}_`)];
    const text = this.#stems[0] + wireName;
    return new FieldName(
      this.cache,
      compiled,
      text,
      this.#stems[1] + name,
      this.hasDistinctId && hasDistinctId,
      this.keptLevels - 1,
      this.#stems[2] + idPart,
      this.escaped === this.text && wireName === idPart ? text : escapeHtml(text),
    );
  }

  #keep(member: FieldName, at: number): void {
    this.#members ??= [];
    this.#members[at] = [...(this.#members[at] ?? []).slice(-15), member];
  }
}
