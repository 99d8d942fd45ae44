import { itemPath, memberPath } from '../metadata/paths.js';
import type { Entry } from './entry.js';

/** The path of an entry's child. The values in one control share its path. */
export function childPath(parent: Entry, path: string, child: Entry, at: number): string {
  if (parent.isOneControl) return path;
  if (parent.plan.shape === 'object') return memberPath(path, child.plan.name);
  return itemPath(path, parent.plan.shape === 'map' ? child.mapKey : at);
}

export interface Found {
  /** The last entry on the way. */
  entry: Entry;
  path: string;
  /** The segments that named no entry. */
  rest: string[];
}

const rowsByKey = new WeakMap<Entry, Map<string, number>>();

function placeIn(parent: Entry, segment: string, byWire: boolean): number {
  const children = parent.children ?? [];
  if (parent.plan.shape === 'object')
    return children.findIndex((child) => child?.plan[byWire ? 'wireName' : 'name'] === segment);
  if (parent.plan.shape === 'list' && !byWire) return Number(segment);
  if (!rowsByKey.has(parent)) {
    rowsByKey.set(
      parent,
      new Map(children.map((child, at) => [child?.[parent.plan.shape === 'map' ? 'mapKey' : 'wireKey'] ?? '', at])),
    );
  }
  return rowsByKey.get(parent)?.get(segment) ?? -1;
}

/** Follows segments down from an entry: those of a model's path, or with `byWire` those of a posted name. */
export function findEntry(start: Entry, startPath: string, segments: readonly string[], byWire = false): Found {
  let entry = start;
  let path = startPath;
  for (const [depth, segment] of segments.entries()) {
    const at = placeIn(entry, segment, byWire);
    const child = entry.children?.[at];
    if (!child) return { entry, path, rest: segments.slice(depth) };
    path = childPath(entry, path, child, at);
    entry = child;
  }
  return { entry, path, rest: [] };
}
