import type { Entry } from '../../binding/entry.js';
import { newDraft } from '../../metadata/draft.js';
import type { FieldPlan } from '../../metadata/field.js';
import { entriesOf } from '../../metadata/field-type.js';
import { itemPath, memberPath, WIRE } from '../../metadata/paths.js';
import { planField } from '../../metadata/plan-field.js';
import { subtypesOf } from '../../metadata/subtypes.js';
import { freshKeys, isFixed } from '../../offer/rows.js';
import { mayDrawAhead } from './objects.js';
import { Place } from './place.js';

const KEY_PLAN = planField(newDraft(Object, WIRE.key), { kind: 'scalar', type: String }, '');

/** Whether a post may add, remove and move rows. */
export const isResizable = (list: Place): boolean => !list.isLocked && !isFixed(list.plan, list.only);

function itemPlace(list: Place, value: unknown, pathKey: string | number, name: string, entry?: Entry): Place {
  const place = new Place(list.page, list, list.plan.item as FieldPlan, value, itemPath(list.path, pathKey), name);
  return Object.assign(place, { entry, only: list.only });
}

function listRow(list: Place, value: unknown, at: number, wireKey: string, entry?: Entry): Place {
  const name = itemPath(list.name, wireKey);
  return Object.assign(itemPlace(list, value, at, name, entry), { row: { name, wireKey, at } });
}

function mapRow(map: Place, mapKey: string, value: unknown, at: number, wireKey: string, entry?: Entry): Place {
  const { say } = map.page.environment;
  const name = itemPath(map.name, wireKey);
  const place = itemPlace(map, value, mapKey, memberPath(name, WIRE.value), entry);
  const keyPlace = new Place(
    map.page,
    place,
    KEY_PLAN,
    mapKey,
    memberPath(place.path, WIRE.key),
    memberPath(name, WIRE.key),
  );
  keyPlace.ownLabel = say('key');
  place.ownLabel = isResizable(map) ? say('value') : mapKey;
  place.row = { name, wireKey, at, mapKey, keyPlace };
  return place;
}

/** A posted row keeps the key it came with, so that the next post finds the same stored row. */
function listRows(list: Place): Place[] {
  const values: unknown[] = Array.isArray(list.value) ? list.value : [];
  const entries = list.entry?.isOneControl ? undefined : (list.entry?.children as Entry[] | undefined);
  if (!entries) return values.map((value, at) => listRow(list, value, at, String(at)));
  const inPlace = values.map((value, at) =>
    entries[at] && Object.is(entries[at].value, value) ? entries[at] : undefined,
  );
  // The handler may have moved, added or replaced rows.
  const moved = new Map(entries.filter((entry, at) => inPlace[at] !== entry).map((entry) => [entry.value, entry]));
  const fresh = freshKeys(entries.map(({ wireKey }) => wireKey));
  const present = new Set(values);
  return values.map((value, at) => {
    const replaced =
      entries[at] && !present.has(entries[at].value) && entries.length === values.length ? entries[at] : undefined;
    const entry = inPlace[at] ?? moved.get(value) ?? replaced;
    moved.delete(value);
    return listRow(list, value, at, entry?.wireKey ?? fresh(), entry);
  });
}

function mapRows(map: Place): Place[] {
  const values = new Map(entriesOf(map.value));
  const entries = (map.entry?.children as Entry[] | undefined)?.filter(
    ({ keyRefusal, mapKey }) => keyRefusal ?? values.has(mapKey),
  );
  if (!entries) return [...values].map(([key, value], at) => mapRow(map, key, value, at, String(at)));
  const rows = entries.map((entry, at) =>
    mapRow(map, entry.mapKey, entry.keyRefusal ? entry.value : values.get(entry.mapKey), at, entry.wireKey, entry),
  );
  const fresh = freshKeys(entries.map(({ wireKey }) => wireKey));
  for (const { mapKey } of entries) values.delete(mapKey);
  return [...rows, ...[...values].map(([key, value], at) => mapRow(map, key, value, rows.length + at, fresh()))];
}

export function rowsOf(place: Place): Place[] {
  place.children ??= place.plan.shape === 'map' ? mapRows(place) : listRows(place);
  return place.children;
}

function remember(place: Place, key: string, make: () => Place): Place {
  place.extras ??= new Map();
  if (!place.extras.has(key)) place.extras.set(key, make());
  return place.extras.get(key) as Place;
}

/** The item that a selector picks, which need not exist yet. In a dictionary it is named `prices[eur]`. */
export function itemAt(place: Place, segment: string): Place {
  if (place.plan.shape === 'list') {
    return (
      rowsOf(place)[Number(segment)] ??
      remember(place, `[${segment}`, () => listRow(place, undefined, Number(segment), segment))
    );
  }
  return remember(place, `[${segment}`, () => {
    const row = rowsOf(place).find((each) => each.row?.mapKey === segment);
    return Object.assign(itemPlace(place, row?.value, segment, itemPath(place.name, segment), row?.entry), {
      ownLabel: segment,
    });
  });
}

/** The row that the script copies to add one. It replaces the placeholder in its names and ids with a new key. */
export function blankRowOf(list: Place): Place | undefined {
  if (!isResizable(list) || !mayDrawAhead(list)) return undefined;
  return remember(list, 'blank', () => {
    const item = list.plan.item as FieldPlan;
    const placeholder = `__row${list.templateDepth}__`;
    const type = item.shape === 'object' ? (subtypesOf(item)[0]?.[1] ?? item.type) : undefined;
    const value = type && list.page.environment.models.model(type as new () => object).create();
    const row =
      list.plan.shape === 'map' ? mapRow(list, '', value, -1, placeholder) : listRow(list, value, -1, placeholder);
    row.templateDepth++;
    if (row.row?.keyPlace) row.row.keyPlace.templateDepth++;
    return row;
  });
}
