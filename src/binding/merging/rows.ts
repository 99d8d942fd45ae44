import type { MessageKey } from '../../messages/messages.js';
import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import { COMMANDS, WIRE } from '../../metadata/paths.js';
import { digestOf, digestOfValue, notedRows } from '../../offer/edit-note.js';
import { joinKey, keyFieldsOf, keyPartsOf, mayMove } from '../../offer/rows.js';
import { FieldError } from '../../text/field-error.js';
import type { BindTarget } from '../binding.js';
import type { Row } from '../shapes/rows.js';
import { isAsShown } from './values.js';

/** Merges the rows of a keyed list with what someone else has done to it since the page was drawn. */
export class RowMerge {
  #conflict: { key: MessageKey; row?: Row } | undefined = undefined;
  readonly #storedKeys: string[];

  private constructor(
    private readonly target: BindTarget,
    private readonly stored: readonly unknown[],
    /** What the page showed of each row, by its key. */
    private readonly shown: Map<string, string>,
  ) {
    const { environment } = target.parent.binding;
    this.#storedKeys = stored.map((row) =>
      digestOf(joinKey(this.#keys, keyPartsOf(this.#keys, row, environment), environment)),
    );
  }

  static of(target: BindTarget, stored: readonly unknown[]): RowMerge | undefined {
    const shown = target.merges
      ? notedRows(target.posted?.children?.get(WIRE.was)?.values[0], target.parent.binding.post.limits.rows)
      : undefined;
    return shown && new RowMerge(target, stored, shown);
  }

  get #keys(): CompiledField[] {
    return keyFieldsOf(this.target.compiled, this.target.parent.binding.environment.models);
  }

  /** What the page showed of a row that is still stored. */
  digestOf({ at }: Row): string | undefined {
    return at === undefined ? undefined : this.shown.get(this.#storedKeys[at] as string);
  }

  /** A row that both people added under one typed key is two rows, which are then reported as duplicates. */
  apartFromTheirs(rows: Row[]): Row[] {
    const isBothAdded = (row: Row): boolean => !/^\d+$/.test(row.wireKey) && this.digestOf(row) === undefined;
    return rows.map((row) => (isBothAdded(row) ? { ...row, at: undefined } : row));
  }

  /** Leaves out the rows that the other person removed and this one left alone. */
  withoutRemoved(rows: Row[]): Row[] {
    const { compiled, parent, only } = this.target;
    const { environment } = parent.binding;
    const keys = this.#keys;
    return rows.filter((row) => {
      const sent =
        row.at === undefined &&
        joinKey(
          keys,
          keys.map(({ wireName }) => row.posted?.textAt(wireName) ?? ''),
          environment,
        );
      const digest = sent && /^\d+$/.test(row.wireKey) ? this.shown.get(digestOf(sent)) : undefined;
      if (!digest) return true;
      const target = {
        parent,
        compiled: compiled.item as CompiledField,
        posted: row.posted,
        original: undefined,
        only,
        isRow: true,
        merges: false,
      };
      if (row.posted?.children?.has(COMMANDS.remove) || isAsShown(digest, parent.binding.field(target), target))
        return false;
      row.error = undefined;
      this.#conflict ??= { key: 'conflictRowRemoved', row };
      return true;
    });
  }

  /** Adds the rows that the other person added, or edited while this one removed them, and settles the order. */
  withTheirs(rows: Row[]): Row[] {
    const { compiled, only, parent } = this.target;
    const mine = new Map(rows.flatMap((row) => (row.at === undefined ? [] : [[row.at, row] as const])));
    const theirs = [...this.stored.keys()].flatMap((at): Row[] => {
      const digest = this.shown.get(this.#storedKeys[at] as string);
      if (mine.has(at)) return [mine.get(at) as Row];
      if (digest === digestOfValue(compiled.item as CompiledField, this.stored[at], only, parent.binding.environment))
        return [];
      const row = { wireKey: '', at };
      if (digest !== undefined) this.#conflict ??= { key: 'conflictRowEdited', row };
      return [row];
    });
    const orderOf = (list: Row[]): string =>
      list
        .flatMap(({ at }) =>
          at !== undefined && mine.has(at) && this.digestOf({ wireKey: '', at }) ? this.#storedKeys[at] : [],
        )
        .join();
    const kept = new Set(orderOf(rows).split(','));
    const shownOrder = [...this.shown.keys()].filter((key) => kept.has(key)).join();
    const hasMoved = mayMove(compiled) && orderOf(rows) !== shownOrder;
    if (hasMoved && orderOf(theirs) !== shownOrder && orderOf(theirs) !== orderOf(rows))
      this.#conflict ??= { key: 'conflictOrder' };
    return hasMoved ? interleave(rows, theirs) : interleave(theirs, rows);
  }

  errorFor(rows: Row[]): FieldError | undefined {
    const { key, row } = this.#conflict ?? {};
    // A fixed list has no place for a row that is gone.
    if (row && !rows.includes(row)) return new FieldError('listChanged');
    return key && new FieldError(key, row && { number: rows.indexOf(row) + 1 });
  }
}

/** The rows of `lead` in their order, with those that only `other` has, each before the row that it precedes there. */
function interleave(lead: Row[], other: Row[]): Row[] {
  const led = new Set(lead);
  const before = new Map<Row | undefined, Row[]>();
  let waiting: Row[] = [];
  for (const row of other) {
    if (!led.has(row)) waiting.push(row);
    else if (waiting.length > 0) {
      before.set(row, waiting);
      waiting = [];
    }
  }
  return [...lead.flatMap((row) => [...(before.get(row) ?? []), row]), ...waiting];
}
