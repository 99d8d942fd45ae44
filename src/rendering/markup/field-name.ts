import { idOf } from '../../metadata/paths.js';
import { escapeHtml } from './safe-html.js';

/** A field's posted name, the path of its errors and the id that it would like; or a part of each. */
export interface FieldName {
  readonly text: string;
  readonly escaped: string;
  readonly path: string;
  readonly id: string;
}

export function nameFrom(text: string, path: string, idPrefix = ''): FieldName {
  return { text, escaped: escapeHtml(text), path, id: idPrefix + idOf(text) };
}

export const NO_NAME: FieldName = nameFrom('', '');

export function joinNames(start: FieldName, end: FieldName): FieldName {
  if (start === NO_NAME) return end;
  return {
    text: start.text + end.text,
    escaped: start.escaped + end.escaped,
    path: start.path + end.path,
    id: start.id + end.id,
  };
}

/** What the names of an object's fields start with. The paths of errors leave a form's prefix out. */
export function memberPrefix(name: FieldName): FieldName {
  return name.text === '' ? name : joinNames(name, name.path === '' ? PREFIX_DOT : DOT);
}

const DOT = nameFrom('.', '.');
const PREFIX_DOT = nameFrom('.', '');
