import { WIRE } from '../../metadata/paths.js';
import { itemOf } from '../../metadata/registry.js';
import { subtypesOf } from '../../metadata/subtypes.js';
import { fieldNamed, instanceOf, sectionOf } from './objects.js';
import type { Place } from './place.js';
import { itemAt, rowsOf } from './rows.js';

function step(place: Place, segment: string): Place {
  if (place.plan.shape !== 'object') {
    itemOf(place.plan, place.path, segment);
    return itemAt(place, segment);
  }
  const own = fieldNamed(place, segment);
  if (own) return own;
  const sections = subtypesOf(place.plan).map(([name]) => sectionOf(place, name));
  const section = sections.find((each) => fieldNamed(each, segment)) ?? sections[0] ?? place;
  instanceOf(section).model.field(segment);
  return fieldNamed(section, segment) as Place;
}

/** The place that a selector picks. Throws, naming the nearest field, when there is none. */
export function placeAt(start: Place, segments: readonly string[]): Place {
  return segments.reduce(step, start);
}

const pairsByKey = new WeakMap<Place, Map<string | undefined, Place>>();

function pairAt(map: Place, key: string): Place | undefined {
  if (!pairsByKey.has(map)) pairsByKey.set(map, new Map(rowsOf(map).map((each) => [each.row?.mapKey, each])));
  const pair = pairsByKey.get(map)?.get(key);
  return map.entry?.isPaired || !pair ? pair : itemAt(map, key);
}

/** The places on the way to an error's path, as far as there are any. */
export function placesAlong(start: Place, segments: readonly string[]): Place[] {
  const places: Place[] = [];
  let place: Place | undefined = start;
  for (const segment of segments) {
    const shape: string = place.plan.shape;
    const own: Place | undefined = shape === 'object' ? fieldNamed(place, segment) : undefined;
    if (shape === 'list') place = rowsOf(place)[Number(segment)];
    else if (shape === 'map') place = pairAt(place, segment);
    else place = own ?? (segment === WIRE.key ? place.row?.keyPlace : undefined);
    if (!place) break;
    places.push(place);
  }
  return places;
}
