import { itemPath, memberPath } from '../metadata/paths.js';
import type { FieldState, ListState, MapState } from './field-state.js';

export interface Found {
  /** The last field on the way. */
  state: FieldState;
  path: string;
  /** The segments that named no field. */
  rest: string[];
}

/** The path of a list's or dictionary's row. The values in one control share its path. */
export function rowPath(parent: ListState | MapState, path: string, at: number): string {
  if (parent.shape === 'map') return itemPath(path, parent.rows?.[at]?.key ?? '');
  return parent.isOneControl ? path : itemPath(path, at);
}

const rowsByKey = new WeakMap<FieldState, Map<string, number>>();

function rowIndex(parent: ListState | MapState, segment: string, byWire: boolean): number {
  if (parent.shape === 'list' && !byWire) return Number(segment);
  if (!rowsByKey.has(parent)) {
    const keys =
      parent.shape === 'map' ? parent.rows?.map(({ key }) => key) : parent.rows?.map(({ wireKey }) => wireKey);
    rowsByKey.set(parent, new Map(keys?.map((key, at) => [key, at])));
  }
  return rowsByKey.get(parent)?.get(segment) ?? -1;
}

function step(parent: FieldState, path: string, segment: string, byWire: boolean): [FieldState | undefined, string] {
  if (parent.shape === 'scalar') return [undefined, path];
  if (parent.shape === 'object') {
    const field = parent.fields.find((each) => each?.compiled[byWire ? 'wireName' : 'name'] === segment);
    return [field, memberPath(path, field?.compiled.name ?? '')];
  }
  const at = rowIndex(parent, segment, byWire);
  return [parent.rows?.[at]?.state, rowPath(parent, path, at)];
}

/** Follows segments down from a field: those of a model's path, or with `byWire` those of a posted name. */
export function findState(state: FieldState, path: string, segments: readonly string[], byWire = false): Found {
  const [child, childPath] = segments.length > 0 ? step(state, path, segments[0] as string, byWire) : [];
  return child
    ? findState(child, childPath as string, segments.slice(1), byWire)
    : { state, path, rest: [...segments] };
}
