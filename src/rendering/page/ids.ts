/** The ids in use on a page, which all helpers of one request share. */
export class Ids {
  readonly #taken = new Set<string>();

  /** Takes the id that a field wants, or a numbered one where that is taken already. */
  claim(wanted: string): string {
    const taken = this.#taken;
    let id = wanted;
    // The size is sure to be new, so many clashing names cost no more than few.
    for (const { size } = taken; taken.add(id).size === size; ) id = id === wanted ? `${id}_2` : `${id}_${size}`;
    return id;
  }
}
