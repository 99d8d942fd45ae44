import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import { subtypeNameOf } from '../../metadata/fields/subtypes.js';
import { WIRE } from '../../metadata/paths.js';
import type { RowMatch } from '../../offer/row-match.js';
import { freshKeys, joinKey, keyFieldsOf, keyPartsOf } from '../../offer/rows.js';
import { assertWithin } from '../../rules/limits.js';
import { FieldError } from '../../text/field-error.js';
import { asCarried } from '../../text/text.js';
import type { Binding, BindTarget } from '../binding.js';
import type { PostedValue } from '../input/posted.js';
import { echoOf, textOf } from './posted-text.js';
import { postedRows, type Row } from './rows.js';

/** Stored places by a text. Each place is given out once, and one that is `preferred` first. */
function placesBy(texts: string[]): (text: string, preferred?: (at: number) => boolean) => number | undefined {
  const places = new Map<string, number[]>();
  for (let at = texts.length - 1; at >= 0; at--) {
    const text = asCarried(texts[at] as string);
    if (!places.has(text)) places.set(text, []);
    places.get(text)?.push(at);
  }
  return (text, preferred) => {
    const found = places.get(asCarried(text));
    return found?.splice(preferred ? found.findLastIndex(preferred) : -1, 1)[0];
  };
}

function matchByKey(
  rows: Row[],
  keys: CompiledField[],
  { compiled, parent }: BindTarget,
  stored: readonly unknown[],
  match: RowMatch,
): void {
  const { environment, post } = parent.binding;
  const item = compiled.item as CompiledField;
  const parts = stored.map((row) => keyPartsOf(keys, row, environment));
  const isUnsaved = (at: number): boolean => joinKey(keys, parts[at] as string[], environment) === '';
  const take = placesBy(parts.map((each) => each.join('\n')));
  // Two subtypes may count their keys apart.
  const typeAt = (at: number): string => subtypeNameOf(item, stored[at]);
  const keyless: [Row, boolean][] = [];
  // A new row may be given the key of a stored row that is still there, which then comes first.
  const isNatural = keys.some(({ isNaturalKey }) => isNaturalKey);
  const isAdded = ({ wireKey }: Row): number => Number(!/^\d+$/.test(wireKey));
  for (const row of isNatural ? rows.toSorted((a, b) => isAdded(a) - isAdded(b)) : rows) {
    const sent = keys.map((key) => row.posted?.textAt(key.wireName));
    const texts = sent.map((text) => text ?? '');
    const isNew = joinKey(keys, texts, environment) === '';
    const at = match.placeOf(row.wireKey);
    if (texts.join('') === '' || (isNew && (match.isNoted || (at !== undefined && isUnsaved(at))))) {
      // A form that left the key out is matched by index. So is a stored row that has no key yet.
      keyless.push([row, sent.every((text) => text === undefined) && !post.isJson]);
      continue;
    }
    const type = item.subtypes && row.posted?.textAt(WIRE.type);
    row.at = take(texts.join('\n'), type ? (each) => typeAt(each) === type : undefined);
    if (row.at === undefined && !isNew && !isNatural) row.error = new FieldError('rowUnknown');
  }
  const taken = new Set(rows.map(({ at }) => at));
  for (const [row, byIndex] of keyless) {
    const at = match.placeOf(row.wireKey);
    if (at !== undefined && !taken.has(at) && (byIndex || isUnsaved(at))) row.at = at;
  }
}

/** Rows named `list[key]`, each tied to its stored row by its `Key`, or by what the page showed at its index. */
export function namedRows(target: BindTarget, posted: PostedValue, stored: readonly unknown[], match: RowMatch): Row[] {
  const { post, environment } = target.parent.binding;
  const rows = postedRows(posted, post.limits);
  const keys = keyFieldsOf(target.compiled, environment.models);
  if (keys.length > 0) matchByKey(rows, keys, target, stored, match);
  else for (const row of rows) row.at = match.placeOf(row.wireKey);
  return rows;
}

/** Rows posted as `tags=a&tags=b` or as a JSON array, each tied to a stored value that has the same text. */
export function repeatedRows(
  values: PostedValue[],
  item: CompiledField,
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
export function typedRow(posted: PostedValue, item: CompiledField): Row[] {
  const label = posted.child(WIRE.label);
  if (!label && !posted.child(WIRE.choice)) return [];
  return [{ wireKey: '', posted: item.suggestions?.freeText ? label : posted.below() }];
}
