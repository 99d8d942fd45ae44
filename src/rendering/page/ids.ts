import { type FieldName, NO_NAME } from '../fields/field-name.js';

/** The ids in use on a page, which all helpers of one request share. */
export class Ids {
  /** Until an id comes that may be taken, none needs to be looked up. */
  readonly #unchecked: string[] = [];
  #taken: Set<string> | undefined = undefined;

  /** Gives the id that is wanted, or a numbered one. Distinct ids are those that differ by how their model is built. */
  claim(prefix: FieldName, name: FieldName): string {
    const wanted = prefix === NO_NAME ? name.id : prefix.id + name.id;
    if (this.#taken !== undefined || !prefix.hasDistinctId || !name.hasDistinctId) return this.#unused(wanted);
    this.#unchecked.push(wanted);
    return wanted;
  }

  #unused(wanted: string): string {
    const taken = this.checkAll();
    let id = wanted;
    // The size is sure to be new, so many clashing names cost no more than few.
    for (const { size } = taken; taken.add(id).size === size; ) id = id === wanted ? `${id}_2` : `${id}_${size}`;
    return id;
  }

  /** Has every id looked up from now on, as a second model on the page needs. */
  checkAll(): Set<string> {
    this.#taken ??= new Set(this.#unchecked);
    return this.#taken;
  }
}
