import type { TypedView } from '../../binding/form-view.js';
import type { LookupItem } from '../../lookups/lookup.js';
import type { Suggestions } from '../../metadata/fields/field-options.js';
import { tokenOf } from '../../metadata/instances/value-text.js';
import { ModelError } from '../../metadata/model-error.js';
import type { SuggestSettings } from '../../rules/browser-data.js';
import { BoundedCache } from '../../text/bounded-cache.js';
import { perField } from '../cache/field-cache.js';
import type { BoundField } from '../fields/bound-field.js';
import { lookupLabel } from '../fields/display-text.js';
import { fused } from '../markup/attributes.js';
import { escapeHtml, SafeHtml } from '../markup/safe-html.js';
import { parentSources } from './sibling-names.js';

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

/** The JSON of the settings, and the same escaped, before and after the `parents` that each instance has its own of. */
function prepareSettings({ page }: BoundField, suggestions: Suggestions, url: string | undefined): string[] {
  const { message } = page.environment;
  const { lookup, param, minLength, freeText } = suggestions;
  const settings: SuggestSettings = {
    url: url ?? page.host.endpoint('lookups', lookup as string),
    param,
    minLength,
    freeText,
    paged: lookup !== undefined,
    parents: {},
    texts: {
      loading: message('suggestLoading'),
      none: message('suggestNone'),
      failed: message('suggestFailed'),
      count: message('suggestCount'),
      more: message('suggestMore'),
      remove: message('remove'),
      added: message('suggestAdded'),
      removed: message('suggestRemoved'),
    },
  };
  const halves = JSON.stringify(settings).split(/(?<="parents":)\{\}/);
  return [...halves, ...halves.map((half) => fused(escapeHtml(half)))];
}

const settingsOf = perField(() => new BoundedCache<string[]>(16));

function writeSettings(field: BoundField, suggestions: Suggestions): [json: string, escaped: SafeHtml] {
  const { compiled, page } = field;
  const { lookup, action, dependsOn } = suggestions;
  const url =
    lookup === undefined
      ? (suggestions.url ?? page.host.urlFor(...(action as NonNullable<typeof action>)()))
      : undefined;
  const key =
    suggestions === compiled.suggestions ? (url ?? page.host.base) : page.host.base + JSON.stringify(suggestions);
  const [start, end, escapedStart, escapedEnd] = settingsOf(field).obtain(key, () =>
    prepareSettings(field, suggestions, url),
  );
  const parents = dependsOn.length > 0 ? JSON.stringify(parentSources(field, ({ name }) => name)) : '{}';
  return [start + parents + end, new SafeHtml(escapedStart + escapeHtml(parents) + escapedEnd)];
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
