import { isMultiple } from '../../metadata/fields/lists.js';
import { parentsOf } from '../../metadata/instances/value-text.js';
import { isEditable } from '../../offer/fields.js';
import type { SuggestSettings } from '../../rules/browser-data.js';
import type { BoundField } from '../fields/bound-field.js';
import { type Attributes, writeAttributes } from '../markup/attributes.js';
import { escapeHtml } from '../markup/safe-html.js';

// The script is told the names of the controls beside a field. Those differ from row to row, so the JSON
// is cached with a gap where the name of their object goes.

const GAP = /(?<="(?:name|other)":")\\u0000/g;

/** A sibling's name as it stands in such JSON. */
export const siblingName = ({ compiled }: BoundField): string => `\0${compiled.wireName}`;

function prefixInJson({ scope }: BoundField): string {
  const name = scope.owner?.field.name;
  if (!name) return '';
  return `${
    /^[\w.[\]]*$/.test(name)
      ? name
      : JSON.stringify(name)
          .slice(1, -1)
          .replace(/[&<>']/g, escapeHtml)
  }.`;
}

/** Writes attributes that may hold such names. */
export function writeWithSiblings(attributes: Attributes, field: BoundField): string {
  const markup = writeAttributes(attributes);
  if (!markup.includes('\\u0000')) return markup;
  return markup.replace(GAP, () => (field.cache.isRelative ? field.varying(prefixInJson) : prefixInJson(field)));
}

/** The field of that name beside a field, if the form offers it in a control that the script can read. */
export function controlBeside({ scope }: BoundField, name: string): BoundField | undefined {
  const other = scope.owner?.named(name);
  if (!other || other.isLocked || !isEditable(other.compiled, other.scope.only)) return undefined;
  return (other.compiled.shape === 'scalar' && other.compiled.type !== File) || isMultiple(other.compiled)
    ? other
    : undefined;
}

/** For each property that a lookup depends on: its control, or its value where the form has none. */
export function parentSources(field: BoundField, nameOf: (control: BoundField) => string): SuggestSettings['parents'] {
  const { compiled, scope, page } = field;
  const values = scope.owner && parentsOf(compiled, scope.container, scope.owner.model, page.environment);
  const sources: SuggestSettings['parents'] = {};
  for (const name of compiled.dependsOn) {
    const control = controlBeside(field, name);
    sources[name] = { name: control && nameOf(control), value: values?.[name] ?? '' };
  }
  return sources;
}
