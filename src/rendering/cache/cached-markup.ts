import type { BoundField, Caller } from '../fields/bound-field.js';

/** What one instance has in a gap, and the text that follows. */
export interface Gap {
  write(field: BoundField, caller: Caller): string;
  readonly after: string;
  readonly next: Gap | undefined;
}

/** A decision that came out one way for the stand-in. */
export interface Assumption {
  choose(field: BoundField): unknown;
  readonly choice: unknown;
  readonly next: Assumption | undefined;
}

export interface MarkupKey {
  /** The template that was asked for, or the function that writes a label or a message. */
  readonly source: unknown;
  readonly state: number;
  readonly options: readonly unknown[];
}

/**
 * What a helper draws for a field in one state, with gaps for what differs between instances. These are linked
 * lists, since an array is two more reads from memory for every field on every page.
 */
export interface CachedMarkup extends MarkupKey {
  readonly assumptions: Assumption | undefined;
  /** Whether the field counts towards the size of a post. */
  readonly isMeasured: boolean;
  readonly start: string;
  readonly gaps: Gap | undefined;
  readonly older: CachedMarkup | undefined;
  /** How many there are, with the older ones. */
  readonly count: number;
}

export const NO_OPTIONS: readonly unknown[] = [];

/** An object may change, and a long text is not worth keeping. */
const isComparable = (value: unknown): boolean =>
  typeof value === 'string' ? value.length <= 256 : value !== Object(value);

function addOptions(options: object, list: unknown[], isLeftOut?: (name: string) => boolean): boolean {
  for (const name in options) {
    const value: unknown = options[name as keyof object];
    if (isLeftOut?.(name)) continue;
    const start = list.length;
    const isNested = name === 'attributes' && typeof value === 'object' && value !== null;
    if (!(isNested ? addOptions(value, list) : isComparable(value))) return false;
    list.push(name, isNested ? start : value);
  }
  return true;
}

/** A helper's options as names and values in turn, unless one cannot be compared. */
export function listOptions(
  options: object | undefined,
  isLeftOut?: (name: string) => boolean,
): readonly unknown[] | undefined {
  if (options === undefined) return NO_OPTIONS;
  const list: unknown[] = [];
  return addOptions(options, list, isLeftOut) ? list : undefined;
}

function areSame(a: readonly unknown[], b: readonly unknown[]): boolean {
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return a.length === b.length;
}

export const newestMarkup = ({ cache }: BoundField): CachedMarkup | undefined =>
  cache.markup as CachedMarkup | undefined;

export function findMarkup(
  field: BoundField,
  source: unknown,
  state: number,
  options: readonly unknown[],
): CachedMarkup | undefined {
  let asked: Assumption['choose'] | undefined;
  let answer: unknown;
  for (let known = newestMarkup(field); known !== undefined; known = known.older) {
    if (known.state !== state || known.source !== source) continue;
    if (known.options !== options && !areSame(known.options, options)) continue;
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
