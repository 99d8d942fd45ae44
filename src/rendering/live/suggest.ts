import type { LookupItem } from '../../lookups/lookup.js';
import type { AnyModel } from '../../metadata/context.js';
import type { Suggestions } from '../../metadata/decorators/auto-complete.js';
import { ModelError } from '../../metadata/model-error.js';
import { parentsOf, tokenOf } from '../../metadata/value-text.js';
import type { SuggestSettings } from '../../rules/browser-data.js';
import { instanceOf } from '../places/objects.js';
import type { Place } from '../places/place.js';
import { rowsOf } from '../places/rows.js';
import { lookupLabel } from '../places/value-labels.js';
import { controlBeside } from './conditions.js';

/** What an autocomplete's template needs. */
export interface LookupState {
  /** JSON for the `data-ef-suggest` attribute, or undefined while the field is locked. */
  readonly settings: string | undefined;
  /** One text box; a box with a hidden value; or chips and a box. */
  readonly kind: 'text' | 'one' | 'many';
  /** The text in the box. */
  readonly text: string;
  readonly chosen: readonly LookupItem[];
  /** What the typed text might mean, when it meant no one thing. */
  readonly matches: readonly LookupItem[];
}

function settingsOf(place: Place, suggestions: Suggestions): SuggestSettings {
  const { host, environment } = place.page;
  const { say } = environment;
  const { lookup, action, url, param, minLength, freeText, dependsOn } = suggestions;
  const fixed: AnyModel = place.owner
    ? parentsOf(place.plan, place.holder, instanceOf(place.owner).model, environment)
    : {};
  const parentOf = (name: string): SuggestSettings['parents'][string] => {
    const control = controlBeside(place, name);
    return { name: control?.name, value: String(fixed[name] ?? '') };
  };
  return {
    url:
      lookup === undefined
        ? (url ?? host.urlFor(...(action as NonNullable<typeof action>)()))
        : host.endpoint('lookups', lookup),
    param,
    minLength,
    freeText,
    paged: lookup !== undefined,
    parents: Object.fromEntries(dependsOn.map((name) => [name, parentOf(name)])),
    texts: {
      loading: say('suggestLoading'),
      none: say('suggestNone'),
      failed: say('suggestFailed'),
      count: say('suggestCount'),
      more: say('suggestMore'),
      remove: say('remove'),
      added: say('suggestAdded'),
      removed: say('suggestRemoved'),
    },
  };
}

export function lookupState(place: Place, suggestions: Suggestions | undefined, isLocked: boolean): LookupState {
  const { plan, typed } = place;
  if (!suggestions) {
    throw new ModelError(
      `${plan.containerType.name}.${plan.name} has nothing to suggest from. Write @AutoComplete('lookupName') on it.`,
    );
  }
  const itemOf = (each: Place): LookupItem => ({
    value: tokenOf(each.plan, each.value, place.page.environment),
    label: lookupLabel(each),
  });
  const settings = isLocked ? undefined : JSON.stringify(settingsOf(place, suggestions));
  const matches = (typed !== undefined && place.entry?.matches) || [];
  if (plan.item) return { settings, kind: 'many', text: typed ?? '', chosen: rowsOf(place).map(itemOf), matches };
  if (suggestions.freeText) return { settings, kind: 'text', text: place.text, chosen: [], matches };
  const chosen = typed === undefined && place.text !== '' ? [itemOf(place)] : [];
  return { settings, kind: 'one', text: typed ?? chosen[0]?.label ?? '', chosen, matches };
}
