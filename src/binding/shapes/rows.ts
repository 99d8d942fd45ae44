import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import { COMMANDS, WIRE } from '../../metadata/paths.js';
import { matchRows, type RowMatch } from '../../offer/row-match.js';
import { freshKeys, rowBounds } from '../../offer/rows.js';
import { assertWithin, type Limits } from '../../rules/limits.js';
import type { FieldError } from '../../text/field-error.js';
import { isBlank } from '../../text/text.js';
import type { Binding, BindTarget } from '../binding.js';
import type { FieldState } from '../field-state.js';
import { isUnbound } from '../field-state.js';
import { lostNames } from '../input/post.js';
import type { PostedValue } from '../input/posted.js';

/** A row of a list or dictionary, before it is bound. */
export interface Row {
  wireKey: string;
  posted?: PostedValue;
  /** Its place among the stored rows, where it is one of them. */
  at?: number;
  error?: FieldError;
}

const NOT_ROWS = new Set<string>([WIRE.index, WIRE.shown, WIRE.was, COMMANDS.add]);

export function countBuilt(binding: Binding, more: number): void {
  binding.built += more;
  assertWithin('fields', binding.built, binding.post.limits);
}

/** A value that stands where fields should may have lost the rest of its name. */
export function assertNamed({ posted, compiled }: BindTarget): void {
  if (posted?.mayBeMangled && posted.values.length > 0) throw lostNames(compiled.wireName);
}

/** Which stored row each of the page's rows is. Nothing is stored for a new object, so its page may show any. */
export function matchOf({ compiled, posted, original, only, parent }: BindTarget): RowMatch {
  const { environment, post } = parent.binding;
  const notes = parent.isNew || post.isJson ? [] : (posted?.children?.get(WIRE.shown)?.values ?? []);
  return matchRows({ compiled, only, environment }, original, notes, post.limits.rows);
}

/** Names each row by its stored place again, since the next page notes the list as it is now. */
export function rename(rows: Row[]): void {
  const fresh = freshKeys([]);
  for (const row of rows) row.wireKey = row.at === undefined ? fresh() : String(row.at);
}

/** The rows in the order of their `index` values; then the others, numbers first and ascending. */
export function postedRows(posted: PostedValue, limits: Limits): Row[] {
  const listed = (posted.children?.get(WIRE.index)?.values ?? []).filter(
    (key) => typeof key === 'string' && key !== '',
  ) as string[];
  const named = [...(posted.children?.keys() ?? [])].filter((key) => !NOT_ROWS.has(key));
  const keys = new Set([...listed, ...named]);
  assertWithin('rows', keys.size, limits);
  const isNumber = (key: string): boolean => /^\d+$/.test(key);
  const numbers = named.filter(isNumber).sort((a, b) => Number(a) - Number(b));
  return [...new Set([...listed, ...numbers, ...named])].map((wireKey) => ({
    wireKey,
    posted: posted.children?.get(wireKey),
  }));
}

/** Carries out the button that was pressed, within the list's `Length`. Says whether it was one of this list's. */
export function runCommand(rows: Row[], posted: PostedValue, compiled: CompiledField, limits: Limits): boolean {
  const { min, max } = rowBounds(compiled, limits.rows);
  if (posted.children?.has(COMMANDS.add)) {
    if (rows.length < max) rows.push({ wireKey: freshKeys(rows.map(({ wireKey }) => wireKey))() });
    return true;
  }
  const pressed = (command: string): number => rows.findIndex((row) => row.posted?.children?.has(command));
  const removed = pressed(COMMANDS.remove);
  const upper = pressed(COMMANDS.up) > 0 ? pressed(COMMANDS.up) - 1 : pressed(COMMANDS.down);
  if (removed >= 0 && rows.length > min) rows.splice(removed, 1);
  else if (upper >= 0) rows.splice(upper, 2, ...rows.slice(upper, upper + 2).reverse());
  return removed >= 0 || upper >= 0;
}

/** Whether a row of one value was left blank, or made so. Such a row is dropped on saving. */
export function isBlankRow(state: FieldState, row: Row): boolean {
  const isKept = row.at !== undefined && !state.changed;
  return state.shape === 'scalar' && !isKept && !isUnbound(state) && isBlank(state.value);
}
