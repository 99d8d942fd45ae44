import type { BoundField, Caller } from '../fields/bound-field.js';
import type { Template } from '../templates/store.js';

/** What one instance has in a gap, and the text that follows. */
export interface Gap {
  write(field: BoundField, caller: Caller): string;
  readonly after: string;
  readonly next: Gap | undefined;
}

export interface Assumption {
  choose(field: BoundField): unknown;
  readonly choice: unknown;
  readonly next: Assumption | undefined;
}

/**
 * What is drawn for a field in one state, with gaps for what differs between instances. These are linked lists, since
 * each array would be two more reads from memory for every field on every page.
 */
export interface CachedMarkup {
  readonly state: number;
  readonly template: Template | undefined;
  readonly assumptions: Assumption | undefined;
  readonly isMeasured: boolean;
  readonly start: string;
  readonly gaps: Gap | undefined;
  readonly older: CachedMarkup | undefined;
  /** How many there are, with the older ones. */
  readonly count: number;
}

export function findMarkup(field: BoundField, state: number, template: Template | undefined): CachedMarkup | undefined {
  let asked: Assumption['choose'] | undefined;
  let answer: unknown;
  for (let known = field.cache.markup as CachedMarkup | undefined; known !== undefined; known = known.older) {
    if (known.state !== state || known.template !== template) continue;
    let open = known.assumptions;
    for (; open !== undefined; open = open.next) {
      if (open.choose !== asked) answer = open.choose(field);
      asked = open.choose;
      if (answer !== open.choice) break;
    }
    if (open === undefined) return known;
  }
  return undefined;
}

export function fill({ start, gaps }: CachedMarkup, field: BoundField, caller: Caller): string {
  let markup = start;
  for (let gap = gaps; gap !== undefined; gap = gap.next) markup += gap.write(field, caller) + gap.after;
  return markup;
}
