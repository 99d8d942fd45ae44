import { idOf } from '../../metadata/paths.js';
import { fused } from '../markup/attributes.js';
import { escapeHtml } from '../markup/safe-html.js';

/** A field's posted name, the path of its errors and the id that it would like; or a part of each. */
export interface FieldName {
  readonly text: string;
  readonly escaped: string;
  readonly path: string;
  readonly id: string;
  /** Whether another such name in the form could want the same id. */
  readonly mayClash: boolean;
}

export const NO_NAME: FieldName = { text: '', escaped: '', path: '', id: '', mayClash: false };

export function nameFrom(text: string, path: string, mayClash: boolean, idPrefix = ''): FieldName {
  return { text, escaped: escapeHtml(text), path, id: idPrefix + idOf(text), mayClash };
}

export function joinNames(start: FieldName, end: FieldName): FieldName {
  const text = fused(start.text + end.text);
  return {
    text,
    escaped: start.escaped.length + end.escaped.length === text.length ? text : start.escaped + end.escaped,
    path: start.path + end.path,
    id: fused(start.id + end.id),
    mayClash: start.mayClash || end.mayClash,
  };
}
