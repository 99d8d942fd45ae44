import type { CompiledModel } from '../../metadata/compile/compiled-model.js';
import { segmentAt, segmentEnd } from '../../metadata/paths.js';

/** A file whose content we do not have: it was past `limits.fileBytes`, or could not be written, or is no longer kept. */
export class UnreadFile {
  /** Which limit a field has told the person of: the field's own, or that of all requests. */
  refusedBy: 'field' | 'limits' | undefined = undefined;

  constructor(
    readonly name: string,
    readonly isOversized = true,
  ) {}
}

const NO_VALUES: readonly unknown[] = [];

/** What was posted under one name, and below it. Children live in a `Map`, so no key can reach a prototype. */
export class PostedValue {
  values: readonly unknown[] = NO_VALUES;
  /** Whether it came from a parser that may have dropped part of its name. */
  mayBeMangled = false;
  #children: Map<string, PostedValue> | undefined = undefined;
  /** Names that go on below it, each with how far it has been read and its value. Only what is asked for becomes a tree. */
  #unsorted: unknown[] | undefined = undefined;
  /** Whether it was an array or an object in JSON, even an empty one. */
  json: 'array' | 'object' | undefined = undefined;
  #each: PostedValue[] | undefined = undefined;
  #below: PostedValue | undefined = undefined;

  static of(value: unknown): PostedValue {
    const posted = new PostedValue();
    posted.take(value);
    return posted;
  }

  get children(): Map<string, PostedValue> | undefined {
    const unsorted = this.#unsorted;
    if (unsorted !== undefined) {
      this.#unsorted = undefined;
      for (let at = 0; at < unsorted.length; at += 3)
        this.sort(unsorted[at] as string, unsorted[at + 1] as number, unsorted[at + 2]);
    }
    return this.#children;
  }

  /** Hands a value to the child that the next segment of its name picks. */
  sort(name: string, at: number, value: unknown): void {
    const end = segmentEnd(name, at);
    const segment = segmentAt(name, at, end);
    const node = segment === '' ? this : this.open(segment);
    if (end >= name.length) node.take(value);
    else if (node === this) this.sort(name, end, value);
    else if (node.#unsorted) node.#unsorted.push(name, end, value);
    else node.#unsorted = [name, end, value];
  }

  /** The values at and below it, under names that would post them again. */
  pairs(name: string): [string, unknown][] {
    const nameOf = (key: string): string => (/^\d|[.[]/.test(key) ? `${name}[${key}]` : `${name}.${key}`);
    return [
      ...this.values.map((value): [string, unknown] => [name, value]),
      ...[...(this.children ?? [])].flatMap(([key, child]) => child.pairs(nameOf(key))),
    ];
  }

  /** Most names have one value, and pushing to an empty array makes room for seventeen. */
  take(value: unknown): void {
    if (this.values.length === 0) this.values = [value];
    else (this.values as unknown[]).push(value);
  }

  open(name: string): PostedValue {
    if (this.#unsorted !== undefined || this.#children === undefined) this.#children = this.children ?? new Map();
    let child = this.#children.get(name);
    if (child === undefined) {
      child = new PostedValue();
      this.#children.set(name, child);
    }
    return child;
  }

  /** The child of that name, else the first that differs from it only in case. */
  child(name: string): PostedValue | undefined {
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
  each(): PostedValue[] {
    this.#each ??= this.values.map(PostedValue.of);
    return this.#each;
  }

  /** Its children without its own values. The same object every time, as with `each`. */
  below(): PostedValue {
    this.#below ??= new PostedValue();
    this.#below.#children = this.children;
    return this.#below;
  }

  /** Files each child whose name is that of a field in another letter case under the field's own. */
  alignWith(model: CompiledModel): void {
    for (const name of this.children?.keys() ?? []) {
      const wireName = model.hasWireName(name) ? undefined : model.wireNameLike(name);
      if (wireName === undefined) continue;
      this.open(wireName).#absorb(this.open(name));
      this.children?.delete(name);
    }
  }

  #absorb(other: PostedValue): void {
    if (this.values.length === 0) this.values = other.values;
    this.json ??= other.json;
    for (const [name, child] of other.children ?? []) this.open(name).#absorb(child);
  }
}
