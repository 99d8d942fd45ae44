import { isMultiple } from '../../metadata/fields/lists.js';
import { parentsOf } from '../../metadata/instances/value-text.js';
import { isEditable } from '../../offer/fields.js';
import type { SuggestSettings } from '../../rules/browser-data.js';
import type { BoundField } from '../fields/bound-field.js';

/** Whether a condition that the script cannot follow keeps a field, and so its value, from the page. */
export const isWithheld = (field: BoundField | undefined): boolean =>
  field !== undefined &&
  ((field.mayHide === 'server' && !field.isShown) || (!field.compiled.inEditor && !field.isSeen));

/** The field of that name beside a field, if the form offers it in a control that the script can read. */
export function controlBeside({ scope }: BoundField, name: string): BoundField | undefined {
  const other = scope.owner?.named(name);
  if (!other || isWithheld(other) || other.isLocked || !isEditable(other.compiled, other.scope.only)) return undefined;
  return (other.compiled.shape === 'scalar' && other.compiled.type !== File) || isMultiple(other.compiled)
    ? other
    : undefined;
}

/** For each property that a lookup depends on: its control, or its value where the form has none. */
export function parentSources(field: BoundField): SuggestSettings['parents'] {
  const { compiled, scope, page } = field;
  const values = scope.owner && parentsOf(compiled, scope.container, scope.owner.model, page.environment);
  const sources: SuggestSettings['parents'] = {};
  for (const name of compiled.dependsOn)
    sources[name] = {
      name: controlBeside(field, name)?.name,
      value: (!isWithheld(scope.owner?.named(name)) && values?.[name]) || '',
    };
  return sources;
}
