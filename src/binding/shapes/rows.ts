import type { FieldPlan } from '../../metadata/field.js';
import { COMMANDS, WIRE } from '../../metadata/paths.js';
import { freshKeys, rowBounds } from '../../metadata/rows.js';
import type { Refusal } from '../../rules/refusal.js';
import { isBlank } from '../../rules/text.js';
import type { Entry } from '../entry.js';
import { assertWithin, type Limits } from '../input/limits.js';
import type { Posted } from '../input/posted.js';

/** A row of a list or dictionary, before it is bound. */
export interface Row {
  wireKey: string;
  posted?: Posted;
  /** Its place among the stored rows, where it is one of them. */
  at?: number;
  refusal?: Refusal;
}

const NOT_ROWS = new Set<string>([WIRE.index, COMMANDS.add]);

/** The stored place that a key such as the 2 of `lines[2]` names. */
export function placeOf(wireKey: string, count: number): number | undefined {
  return /^(0|[1-9]\d*)$/.test(wireKey) && Number(wireKey) < count ? Number(wireKey) : undefined;
}

/** The rows in the order of their `index` values; then the others, numbers first and ascending. */
export function postedRows(posted: Posted, limits: Limits): Row[] {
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
export function runCommand(rows: Row[], posted: Posted, plan: FieldPlan, limits: Limits): boolean {
  const { min, max } = rowBounds(plan, limits.rows);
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
export function isBlankRow(entry: Entry, row: Row): boolean {
  const isKept = row.at !== undefined && !entry.changed;
  return entry.plan.shape === 'scalar' && !isKept && !entry.refusal && !entry.isPending && isBlank(entry.value);
}
