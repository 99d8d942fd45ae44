import type { ModelPlan } from '../../metadata/model.js';

/** A file past `limits.fileBytes`, whose content was dropped as it arrived. */
export class OversizedFile {
  /** Which limit a field has told the person of: the field's own, or that of all requests. */
  refusedBy: 'field' | 'limits' | undefined = undefined;

  constructor(readonly name: string) {}
}

const NO_VALUES: readonly unknown[] = [];

/** What was posted under one name, and below it. Children live in a `Map`, so no key can reach a prototype. */
export class Posted {
  values: readonly unknown[] = NO_VALUES;
  children: Map<string, Posted> | undefined = undefined;
  /** Whether it was an array or an object in JSON, even an empty one. */
  json: 'array' | 'object' | undefined = undefined;
  #each: Posted[] | undefined = undefined;
  #below: Posted | undefined = undefined;

  static of(value: unknown): Posted {
    const posted = new Posted();
    posted.take(value);
    return posted;
  }

  /** Most names have one value, and pushing to an empty array makes room for seventeen. */
  take(value: unknown): void {
    if (this.values.length === 0) this.values = [value];
    else (this.values as unknown[]).push(value);
  }

  open(name: string): Posted {
    this.children ??= new Map();
    let child = this.children.get(name);
    if (!child) {
      child = new Posted();
      this.children.set(name, child);
    }
    return child;
  }

  /** The child of that name, else the first that differs from it only in case. */
  child(name: string): Posted | undefined {
    const exact = this.children?.get(name);
    if (exact || !this.children) return exact;
    const lower = name.toLowerCase();
    for (const [key, child] of this.children) if (key.toLowerCase() === lower) return child;
    return undefined;
  }

  /** The first value under a child's name, as text. */
  textAt(name: string): string | undefined {
    const values = this.child(name)?.values;
    return values?.length ? String(values[0] ?? '') : undefined;
  }

  /** Each repeated value on its own. The same objects every time, as answers are remembered by them. */
  each(): Posted[] {
    this.#each ??= this.values.map(Posted.of);
    return this.#each;
  }

  /** Its children without its own values. The same object every time, as with `each`. */
  below(): Posted {
    this.#below ??= Object.assign(new Posted(), { children: this.children });
    return this.#below;
  }

  /** Files each child whose name is that of a field in another letter case under the field's own. */
  alignWith(model: ModelPlan): void {
    for (const name of this.children?.keys() ?? []) {
      const wireName = model.hasWireName(name) ? undefined : model.wireNameLike(name);
      if (wireName === undefined) continue;
      this.open(wireName).#absorb(this.open(name));
      this.children?.delete(name);
    }
  }

  #absorb(other: Posted): void {
    if (this.values.length === 0) this.values = other.values;
    this.json ??= other.json;
    for (const [name, child] of other.children ?? []) this.open(name).#absorb(child);
  }
}
