import { unescape as unescapeName } from 'node:querystring';
import type { Registry } from '../metadata/compile/registry.js';
import type { CompiledField } from '../metadata/fields/compiled-field.js';
import { type AnySelector, segmentsOf } from '../metadata/paths.js';
import { keyFieldsOf } from './rows.js';

/** The fields that a form is narrowed to, by name. Undefined stands for all, at any level. */
export type Only = Map<string, Only> | undefined;

/** A path into a list, such as `lines[0].qty`, picks that field of every row, and the row's key with it. */
export function toOnly(selectors: readonly AnySelector[] | undefined, root: CompiledField, models: Registry): Only {
  if (!selectors) return undefined;
  const tree = new Map<string, Only>();
  for (const selector of selectors) {
    const segments = segmentsOf(selector);
    if (segments.length === 0) return undefined;
    models.locate(root, segments);
    const steps = segments.map((name, at) => ({ name, from: models.locate(root, segments.slice(0, at)).compiled }));
    let level: Only = tree;
    for (const [at, { name, from }] of steps.entries()) {
      const isLast = steps.slice(at + 1).every((step) => step.from.item);
      if (from.item) for (const key of keyFieldsOf(from, models)) level?.set(key.name, undefined);
      else {
        if (isLast) level?.set(name, undefined);
        else if (level && !level.has(name)) level.set(name, new Map());
        level = level?.get(name);
      }
    }
  }
  return tree;
}

/** As text for a page, such as `qty address(city)`. */
export function onlyToText(only: Only): string {
  return [...(only ?? [])]
    .map(([name, below]) => encodeURIComponent(name) + (below ? `(${onlyToText(below)})` : ''))
    .join(' ');
}

export function onlyFromText(text: string): Only {
  const levels = [new Map<string, Only>()];
  for (const [token, name] of text.matchAll(/([^ ()]+)\(?|\)/g)) {
    const below = token.endsWith('(') ? new Map<string, Only>() : undefined;
    if (name) levels.at(-1)?.set(unescapeName(name), below);
    else if (levels.length > 1) levels.pop();
    if (below) levels.push(below);
  }
  return text === '' ? undefined : levels[0];
}
