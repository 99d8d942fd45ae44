import type { CompiledField } from '../metadata/fields/compiled-field.js';
import { entriesOf } from '../metadata/fields/field-type.js';
import { isMultiple } from '../metadata/fields/lists.js';
import type { Environment, Fingerprints } from '../metadata/instances/environment.js';
import type { Only } from './only.js';
import { isFixed, joinKey, keyFieldsOf, keyPartsOf } from './rows.js';
import { Shown } from './shown.js';

/** What is known of a row without a `Key`, by which to find it again. */
export interface RowIdentity {
  /** A digest of what the page shows of it, or of a dictionary entry's key. Blank for a row that posts its own key. */
  readonly digest: string;
  /** A digest of its locked values, or blank where it has none. */
  readonly locked: string;
}

export interface StoredRow extends RowIdentity {
  /** Whether it has values that the page does not show. */
  readonly hides: boolean;
  /** What its digest would have been while another row looked the same. */
  asTwin(): string;
}

/** A list or dictionary as a form offers it. */
export interface OfferedList {
  readonly compiled: CompiledField;
  readonly only: Only;
  readonly environment: Environment;
}

/** A post gives the whole of a list of plain values, so it does not matter which stored value was which. */
export function needsIdentities({ compiled, only }: OfferedList): boolean {
  const isOneControl = isMultiple(compiled) || compiled.item?.type === File;
  return !isOneControl && (isFixed(compiled, only) || compiled.item?.shape !== 'scalar');
}

const KEYED: StoredRow = { digest: '', locked: '', hides: true, asTwin: () => '' };

/** For each row, which it is among those that equal it; or 0 where no other row looks the same. */
function turnsOf(rows: readonly (Shown | undefined)[]): number[] {
  const count = (counts: Map<string, number>, text: string): number => {
    counts.set(text, (counts.get(text) ?? 0) + 1);
    return counts.get(text) as number;
  };
  const [alike, equal] = [new Map<string, number>(), new Map<string, number>()];
  for (const row of rows) if (row) count(alike, row.text);
  return rows.map((row) => (!row || alike.get(row.text) === 1 ? 0 : count(equal, row.text + row.unshown)));
}

/** The identities of a list's rows or a dictionary's entries, in order. */
export function identify(
  { compiled, only, environment }: OfferedList,
  value: unknown,
  prints: Fingerprints,
): StoredRow[] {
  const neutral = {
    ...environment,
    timeZone: 'UTC',
    context: { ...environment.context, locale: 'en', timeZone: 'UTC' },
  };
  const keys = keyFieldsOf(compiled, environment.models);
  const isKeyPosted = keys.every(({ inEditor }) => inEditor);
  const isMap = compiled.shape === 'map';
  const rows = entriesOf(isMap ? value : [...((value ?? []) as unknown[])]).map(([name, row]) => {
    const key = isMap ? `[${name}` : joinKey(keys, keyPartsOf(keys, row, environment), environment);
    return key && !isMap && isKeyPosted
      ? undefined
      : { key, shown: new Shown(compiled.item as CompiledField, row, only, neutral) };
  });
  let turns: number[] | undefined;
  const turnAt = (at: number): number => {
    turns ??= turnsOf(rows.map((row) => row?.shown));
    return turns[at] as number;
  };
  return rows.map((row, at) => {
    if (!row) return KEYED;
    const { text, locked, unshown } = row.shown;
    // Rows that look the same are told apart by what they hide. Counting them keeps even equal ones from showing it.
    const asTwin = (): string => prints.of(`${turnAt(at) || 1}|${text}${unshown}`);
    const isTwin = !row.key && unshown !== '' && turnAt(at) > 0;
    return {
      digest: isTwin ? asTwin() : prints.of(row.key || text),
      // A row that has a key is never taken for an edited form of another.
      locked: locked && prints.of(row.key + locked),
      hides: unshown !== '' || row.key !== '',
      asTwin,
    };
  });
}
