import type { FieldName } from '../fields/field-name.js';

/** The ids in use on a page, which all helpers of one request share. */
export class Ids {
  /** The two halves of each id. Until one comes that may be taken, none needs to be joined or looked up. */
  readonly #unchecked: string[] = [];
  #taken: Set<string> | undefined = undefined;

  /** Takes the id that a name wants, and gives null. Where that is taken already, it gives a numbered one. */
  claim(prefix: FieldName, name: FieldName): string | null {
    if (this.#taken !== undefined || prefix.mayClash || name.mayClash) return this.#check(prefix.id + name.id);
    this.#unchecked.push(prefix.id, name.id);
    return null;
  }

  /** Has every id looked up from now on, as a second model on the page needs. */
  checkAll(): Set<string> {
    this.#taken ??= new Set();
    while (this.#unchecked.length > 0) this.#taken.add(this.#unchecked.splice(-2).join(''));
    return this.#taken;
  }

  #check(wanted: string): string | null {
    const taken = this.checkAll();
    let id = wanted;
    // The size is sure to be new, so many clashing names cost no more than few.
    for (const { size } = taken; taken.add(id).size === size; ) id = id === wanted ? `${id}_2` : `${id}_${size}`;
    return id === wanted ? null : id;
  }
}
