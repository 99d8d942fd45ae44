import { entriesOf } from '../metadata/fields/field-type.js';
import { type ListNote, readListNote } from './list-note.js';
import { identify, needsIdentities, type OfferedList, type StoredRow } from './row-identity.js';
import { isFixed, placeOf } from './rows.js';

/** How the rows of a page stand to the rows that are stored now. */
export interface RowMatch {
  /** The stored place of the row that has this name in the page. */
  placeOf(wireKey: string): number | undefined;
  /** Whether the page said what it showed. Without that, a row's name is taken for its place. */
  readonly isNoted: boolean;
  /** Whether any row's name is no longer its place. */
  readonly hasMoved: boolean;
  /** Whether saving the post would mix up or drop values that the person could not see or change. */
  readonly isStale: boolean;
  /** The places of stored rows that the page did not show. */
  readonly unseen: readonly number[];
}

class Matching {
  readonly places = new Map<string, number>();
  readonly stored: StoredRow[];
  readonly free: Set<number>;

  constructor(
    readonly note: ListNote,
    value: unknown,
  ) {
    this.stored = identify(note.list, value, note.prints);
    this.free = new Set([...this.stored.keys()].filter((at) => this.stored[at]?.digest !== ''));
    this.#inPlace((digest, _, row) => digest === row.digest);
    this.#anywhere((row) => row.digest);
    this.#anywhere((row) => row.asTwin());
    // What is left of a row that hides nothing is the row itself, edited.
    this.#inPlace((_, locked, row) => !row.hides && locked === row.locked);
  }

  /** The page's rows that have no stored row. */
  get gone(): [name: string, digest: string, locked: string][] {
    return [...this.note.rows]
      .filter(([name, { digest }]) => digest !== '' && !this.places.has(name))
      .map(([name, { digest, locked }]) => [name, digest, locked]);
  }

  get isExact(): boolean {
    return (
      this.free.size === 0 &&
      [...this.note.rows].every(
        ([name, { digest }]) => digest === '' || this.stored[this.places.get(name) ?? -1]?.digest === digest,
      )
    );
  }

  /** A fixed list cannot keep an entry in a row of its own, so locked values that no other row has also tell a row. */
  byLockedValues(): void {
    const counts = new Map<string, number>();
    for (const { locked } of [...this.stored, ...this.note.rows.values()])
      counts.set(locked, (counts.get(locked) ?? 0) + 1);
    const places = new Map([...this.free].map((at) => [this.stored[at]?.locked, at]));
    for (const [name, , locked] of this.gone)
      if (locked && counts.get(locked) === 2) this.#take(name, places.get(locked));
  }

  #take(name: string, at: number | undefined): void {
    if (at !== undefined && this.free.delete(at)) this.places.set(name, at);
  }

  #inPlace(fits: (digest: string, locked: string, row: StoredRow) => boolean): void {
    for (const [name, digest, locked] of this.gone) {
      const at = placeOf(name, this.stored.length);
      if (at !== undefined && fits(digest, locked, this.stored[at] as StoredRow)) this.#take(name, at);
    }
  }

  #anywhere(digestOf: (row: StoredRow) => string): void {
    const places = new Map<string, number[]>();
    for (const at of [...this.free].reverse()) {
      const digest = digestOf(this.stored[at] as StoredRow);
      if (!places.get(digest)?.push(at)) places.set(digest, [at]);
    }
    for (const [name, digest] of this.gone) this.#take(name, places.get(digest)?.pop());
  }
}

/** The digests of a row as its class starts it. A page that adds one ahead of the person has changed nothing. */
function blankDigests({ list, prints }: ListNote): string[] {
  const [model] =
    list.compiled.shape === 'list' && list.compiled.item?.shape === 'object'
      ? list.environment.models.modelsIn(list.compiled)
      : [];
  if (!model?.isConstructible) return [];
  return [[model.create()], Array.from({ length: 20 }, () => model.create())].flatMap((rows) =>
    identify(list, rows, prints).map(({ digest }) => digest),
  );
}

function losesValues({ gone, free, stored, note }: Matching): boolean {
  const atRisk = [
    ...gone.flatMap(([, digest, locked]) => (locked ? digest : [])),
    ...[...free]
      .map((at) => stored[at] as StoredRow)
      .flatMap(({ digest, locked, hides }) => (locked || hides ? digest : [])),
  ];
  const blank = atRisk.length > 0 ? blankDigests(note) : [];
  return atRisk.some((digest) => !blank.includes(digest));
}

/**
 * Finds the stored row for each row of a page, by the page's notes. A page drawn from a valid form has two,
 * since nothing tells whether that form was then saved.
 */
export function matchRows(list: OfferedList, value: unknown, posted: readonly unknown[], mostRows: number): RowMatch {
  const count = list.compiled.shape === 'map' ? entriesOf(value).length : ((value ?? []) as unknown[]).length;
  const notes = needsIdentities(list)
    ? posted.slice(0, 2).flatMap((text) => readListNote(text, list, mostRows) ?? [])
    : [];
  const matchings = notes.map((note) => new Matching(note, value));
  const matching = matchings.find(({ isExact }) => isExact) ?? matchings[0];
  if (!matching)
    return { placeOf: (name) => placeOf(name, count), isNoted: false, hasMoved: false, isStale: false, unseen: [] };
  const { places, note, free } = matching;
  const hasMoved = matching.gone.length > 0 || free.size > 0 || [...places].some(([name, at]) => name !== String(at));
  const fixed = isFixed(list.compiled, list.only);
  const isStale = fixed ? hasMoved && !(matching.isExact && list.compiled.shape === 'map') : losesValues(matching);
  if (fixed) matching.byLockedValues();
  return {
    placeOf: (name) => (note.rows.get(name)?.digest === '' ? placeOf(name, count) : places.get(name)),
    isNoted: true,
    hasMoved,
    isStale,
    unseen: isStale ? [...free] : [],
  };
}
