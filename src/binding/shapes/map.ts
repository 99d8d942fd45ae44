import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import { entriesOf } from '../../metadata/fields/field-type.js';
import { WIRE } from '../../metadata/paths.js';
import type { RowMatch } from '../../offer/row-match.js';
import { freshKeys, isFixed as hasFixedRows } from '../../offer/rows.js';
import { assertWithin } from '../../rules/limits.js';
import { FieldError } from '../../text/field-error.js';
import { isBlank, isEcho, UNSTORABLE, unifyLineEnds } from '../../text/text.js';
import type { BindTarget } from '../binding.js';
import type { FieldState, ScalarState } from '../field-state.js';
import { MapState } from '../field-state.js';
import type { PostedValue } from '../input/posted.js';
import { assertNamed, countBuilt, isBlankRow, matchOf, postedRows, type Row, rename, runCommand } from './rows.js';

interface Pair extends Row {
  mapKey: string;
}

/** Whether the post is in the form `prices[0].Key`, or is only the marker. Such a post gives the whole dictionary. */
function isWhole({ compiled, parent }: BindTarget, posted: PostedValue): boolean {
  if (parent.binding.post.isJson) return false;
  if (posted.values.length > 0) return true;
  const models = parent.binding.environment.models.modelsIn(compiled);
  const isField = (name: string): boolean => models.some((model) => model.wireNameLike(name));
  return [...(posted.children?.values() ?? [])].some(
    (row) => row.child(WIRE.key) && (!isField(WIRE.key) || (row.child(WIRE.value) && !isField(WIRE.value))),
  );
}

function wholePairs(rows: Row[], keys: string[], match: RowMatch): Pair[] {
  const pairs = rows.map(({ wireKey, posted }): Pair => {
    const written = posted?.textAt(WIRE.key);
    const mapKey = unifyLineEnds(written ?? (posted ? wireKey : ''));
    return { wireKey, mapKey, posted: written === undefined ? posted : posted?.child(WIRE.value) };
  });
  const free = new Set(keys.keys());
  const claim = (pair: Pair, at: number | undefined, key: string): void => {
    if (pair.at === undefined && at !== undefined && free.delete(at)) Object.assign(pair, { at, mapKey: key });
  };
  // A stored entry is known by its index and key together, else by its key, else, being renamed, by its index.
  for (const pair of pairs) {
    const at = match.placeOf(pair.wireKey);
    if (at !== undefined && isEcho(pair.mapKey, keys[at] as string)) claim(pair, at, keys[at] as string);
    else pair.mapKey = pair.mapKey.trim();
  }
  // The page's note tells for sure which entry a row was, even where it now has another entry's key.
  if (match.isNoted) for (const pair of pairs) claim(pair, match.placeOf(pair.wireKey), pair.mapKey);
  const places = new Map(keys.map((key, at) => [key, at]));
  for (const pair of pairs) claim(pair, places.get(pair.mapKey), pair.mapKey);
  for (const pair of pairs) claim(pair, match.placeOf(pair.wireKey), pair.mapKey);
  return pairs;
}

/** The stored entries, each with what was posted under its key, and then the new ones. */
function mergedPairs(keys: string[], posted: Map<string, PostedValue | undefined>, isFixed: boolean): Pair[] {
  const stored = keys.map((mapKey, at) => ({ wireKey: String(at), at, mapKey, posted: posted.get(mapKey) }));
  if (isFixed) return stored;
  const known = new Set([...keys, '__proto__']);
  const fresh = freshKeys([]);
  const added = [...posted]
    .filter(([key]) => !known.has(key))
    .map(([mapKey, value]) => ({ wireKey: fresh(), mapKey, posted: value }));
  return [...stored, ...added].filter((pair) => pair.posted?.values[0] !== null);
}

function pairsOf(state: MapState, target: BindTarget, keys: string[]): Pair[] {
  const { compiled, posted, only } = target;
  const { post } = target.parent.binding;
  const isFixed = hasFixedRows(compiled, only);
  if (!posted || !isWhole(target, posted)) {
    return posted?.values[0] === null && !isFixed ? [] : mergedPairs(keys, posted?.children ?? new Map(), isFixed);
  }
  state.isPaired = true;
  const rows = postedRows(posted, post.limits);
  const match = matchOf(target);
  if (match.isStale) state.refuse(new FieldError('listChanged'));
  if (isFixed)
    return mergedPairs(keys, new Map(wholePairs(rows, keys, match).map((pair) => [pair.mapKey, pair.posted])), true);
  if (post.hasCommand) state.isCommanded = runCommand(rows, posted, compiled, post.limits);
  const pairs = wholePairs(rows, keys, match);
  const claimed = new Set(pairs.map(({ at }) => at));
  for (const at of match.unseen) if (!claimed.has(at)) pairs.push({ wireKey: '', at, mapKey: keys[at] as string });
  if (match.hasMoved) rename(pairs);
  return pairs;
}

function keyErrorOf({ mapKey, at }: Pair, taken: Map<string, unknown>, keys: string[]): FieldError | undefined {
  if (taken.has(mapKey)) return new FieldError(mapKey === '' ? 'required' : 'keyTaken');
  if (at !== undefined && keys[at] === mapKey) return undefined;
  if (isBlank(mapKey)) return new FieldError('required');
  if (UNSTORABLE.test(mapKey)) return new FieldError('character');
  return mapKey === '__proto__' ? new FieldError('keyTaken') : undefined;
}

export function bindMap(target: BindTarget): FieldState {
  const { compiled, posted, original, parent, only } = target;
  const { post } = parent.binding;
  const stored = entriesOf(original);
  const keys = stored.map(([key]) => key);
  const state = new MapState(compiled, original, posted !== undefined);
  assertNamed(target);
  if (posted?.json === 'array' || posted?.values.some((value) => value !== '' && value !== null))
    return state.refuse(new FieldError('invalid'));
  const pairs = pairsOf(state, target, keys);
  assertWithin('rows', posted ? pairs.length : 0, post.limits);

  const values = new Map<string, unknown>();
  const children: NonNullable<MapState['rows']> = [];
  for (const pair of pairs) {
    if (pair.at === undefined) countBuilt(parent.binding, 1);
    const own = pair.at === undefined ? undefined : stored[pair.at]?.[1];
    const child = parent.binding.field({
      parent,
      compiled: compiled.item as CompiledField,
      posted: pair.posted,
      original: own,
      only,
      isRow: true,
      merges: false,
    });
    const isDropped = !post.hasCommand && !compiled.fixed && isBlankRow(child, pair);
    if (isDropped && pair.mapKey === '') continue;
    // Text may be empty under its key. Any other value must be there.
    if (isDropped && child.compiled.type !== String) (child as ScalarState).refuse(new FieldError('required'), '');
    else if (isDropped) child.accept('');
    const keyError = keyErrorOf(pair, values, keys);
    if (!keyError) values.set(pair.mapKey, child.value);
    children.push({ wireKey: pair.wireKey, state: child, key: pair.mapKey, keyError });
  }
  state.rows = children;
  state.changed = values.size !== keys.length || keys.some((key) => !values.has(key));
  if (original || children.length > 0 || target.isRow) {
    state.value = (original ?? compiled.initial) instanceof Map ? values : Object.fromEntries(values);
  }
  return state;
}
