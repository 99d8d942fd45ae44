import type { AnyModel } from '../../metadata/context.js';
import type { FieldPlan } from '../../metadata/field.js';
import { WIRE } from '../../metadata/paths.js';
import { freshKeys } from '../../metadata/rows.js';
import { tokenOf } from '../../metadata/value-text.js';
import { Refusal } from '../../rules/refusal.js';
import { asCarried } from '../../rules/text.js';
import type { Binding } from '../binding.js';
import { assertWithin } from '../input/limits.js';
import type { Posted } from '../input/posted.js';
import { echoOf, textOf } from './posted-text.js';
import { placeOf, postedRows, type Row } from './rows.js';

/** Stored places by a text. Each place is given out once. */
function placesBy(texts: string[]): (text: string) => number | undefined {
  const places = new Map<string, number[]>();
  for (let at = texts.length - 1; at >= 0; at--) {
    const text = asCarried(texts[at] as string);
    if (!places.has(text)) places.set(text, []);
    places.get(text)?.push(at);
  }
  return (text) => places.get(asCarried(text))?.pop();
}

function matchByKey(rows: Row[], key: FieldPlan, stored: readonly unknown[], { environment, post }: Binding): void {
  const tokens = stored.map((row) => tokenOf(key, (row as AnyModel | undefined)?.[key.name], environment));
  const isUnsaved = (token: string | undefined): boolean =>
    token === '' || token === tokenOf(key, key.initial, environment);
  const take = placesBy(tokens);
  const keyless: [Row, boolean][] = [];
  for (const row of rows) {
    const token = row.posted?.textAt(key.wireName);
    const at = placeOf(row.wireKey, stored.length);
    if (token === undefined || token === '' || (at !== undefined && isUnsaved(token) && isUnsaved(tokens[at]))) {
      // A form that left the key out is matched by index. So is a stored row that has no key yet.
      keyless.push([row, token === undefined && !post.isJson]);
      continue;
    }
    row.at = take(token);
    if (row.at === undefined && !isUnsaved(token)) row.refusal = new Refusal('rowUnknown');
  }
  const taken = new Set(rows.map(({ at }) => at));
  for (const [row, byIndex] of keyless) {
    const at = placeOf(row.wireKey, stored.length);
    if (at !== undefined && !taken.has(at) && (byIndex || isUnsaved(tokens[at]))) row.at = at;
  }
}

/** Rows named `list[key]`, each tied to its stored row by its `Key` or its index. */
export function namedRows(posted: Posted, item: FieldPlan, stored: readonly unknown[], binding: Binding): Row[] {
  const rows = postedRows(posted, binding.post.limits);
  const key =
    item.shape === 'object' ? binding.environment.models.modelsIn(item).find((model) => model.key)?.key : undefined;
  if (key) matchByKey(rows, key, stored, binding);
  else for (const row of rows) row.at = placeOf(row.wireKey, stored.length);
  return rows;
}

/** Rows posted as `tags=a&tags=b` or as a JSON array, each tied to a stored value that has the same text. */
export function repeatedRows(
  values: Posted[],
  item: FieldPlan,
  stored: readonly unknown[],
  binding: Binding,
  named: Row[],
): Row[] {
  // A form's blank value is the list's marker.
  const sent = binding.post.isJson ? values : values.filter((value) => value.values[0] !== '');
  assertWithin('rows', sent.length + named.length, binding.post.limits);
  const take = placesBy(named.length > 0 ? [] : stored.map((value) => echoOf(item, value, binding)));
  const fresh = freshKeys(named.map(({ wireKey }) => wireKey));
  return sent.map((posted) => {
    const text = textOf(posted);
    const at = typeof text === 'string' ? take(text) : undefined;
    return { wireKey: at === undefined ? fresh() : String(at), posted, at };
  });
}

/** The text box beside a list's chips, as one more row. */
export function typedRow(posted: Posted, item: FieldPlan): Row[] {
  const label = posted.child(WIRE.label);
  if (!label && !posted.child(WIRE.choice)) return [];
  return [{ wireKey: '', posted: item.suggestions?.freeText ? label : posted.below() }];
}
