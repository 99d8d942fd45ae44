import type { TypedView } from '../../binding/form-view.js';
import type { LookupItem } from '../../lookups/lookup.js';
import type { Suggestions } from '../../metadata/fields/field-options.js';
import { tokenOf } from '../../metadata/instances/value-text.js';
import { ModelError } from '../../metadata/model-error.js';
import type { SuggestSettings } from '../../rules/browser-data.js';
import type { BoundField } from '../fields/bound-field.js';
import { lookupLabel } from '../fields/display-text.js';
import { escapeHtml, SafeHtml } from '../markup/safe-html.js';
import { parentSources } from './siblings.js';

/** What an autocomplete's template needs. */
export interface LookupState {
  /** JSON for the `data-ef-suggest` attribute, or undefined while the field is locked. */
  readonly settings: string | undefined;
  /** The same, ready to print. */
  readonly escapedSettings: SafeHtml | undefined;
  /** One text box; a box with a hidden value; or chips and a box. */
  readonly kind: 'text' | 'one' | 'many';
  /** The text in the box. */
  readonly text: string;
  readonly chosen: readonly LookupItem[];
  /** What the typed text might mean, when it meant no one thing. */
  readonly matches: readonly LookupItem[];
}

function writeSettings(field: BoundField, suggestions: Suggestions): [json: string, escaped: SafeHtml] {
  const { host, shared } = field.page;
  const { lookup, action, param, minLength, freeText } = suggestions;
  const url =
    lookup === undefined
      ? (suggestions.url ?? host.urlFor(...(action as NonNullable<typeof action>)()))
      : host.endpoint('lookups', lookup);
  const own: Omit<SuggestSettings, 'texts'> = {
    url,
    param,
    minLength,
    freeText,
    paged: lookup !== undefined,
    parents: suggestions.dependsOn.length > 0 ? parentSources(field) : {},
  };
  const start = JSON.stringify(own).slice(0, -1);
  return [start + shared.suggestTexts.json, new SafeHtml(escapeHtml(start) + shared.suggestTexts.escaped)];
}

function itemOf(field: BoundField): LookupItem {
  return { value: tokenOf(field.compiled, field.value, field.page.environment), label: lookupLabel(field) };
}

export function lookupState(field: BoundField, suggestions: Suggestions | undefined, isLocked: boolean): LookupState {
  const { compiled, typed } = field;
  if (!suggestions) {
    throw new ModelError(
      `${compiled.containerType.name}.${compiled.name} has nothing to suggest from. Write @AutoComplete('lookupName') on it.`,
    );
  }
  const [settings, escapedSettings] = isLocked ? [] : writeSettings(field, suggestions);
  const matches = (typed !== undefined && (field.state as TypedView).matches) || [];
  if (compiled.item)
    return { settings, escapedSettings, kind: 'many', text: typed ?? '', chosen: field.children.map(itemOf), matches };
  if (suggestions.freeText) return { settings, escapedSettings, kind: 'text', text: field.text, chosen: [], matches };
  const chosen = typed === undefined && field.text !== '' ? [itemOf(field)] : [];
  return { settings, escapedSettings, kind: 'one', text: typed ?? chosen[0]?.label ?? '', chosen, matches };
}
