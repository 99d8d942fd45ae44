import type { Decorator, Suggestions } from '../fields/field-options.js';
import type { AnyClass } from '../fields/field-type.js';
import { ModelError } from '../model-error.js';
import { fieldDecorator } from './annotations.js';

/** The options of `AutoComplete`. */
export interface AutoCompleteOptions {
  /** Accept any text, and only suggest. */
  freeText?: boolean;
  /** How many characters start a search. 1 by default. */
  minLength?: number;
  /** Properties beside this one, whose values the lookup gets as `parents`. */
  dependsOn?: string | readonly string[];
}

/** A route of your own that answers a JSON array of strings or of `{ value, label }`. */
export interface AutoCompleteRoute extends Omit<AutoCompleteOptions, 'freeText'> {
  url?: string;
  action?: () => readonly [controller: AnyClass, action: string];
  /** The query parameter that carries the text. `term` by default. */
  param?: string;
}

/**
 * Picks the field's value from a lookup, or suggests texts from a route. On a list it picks several.
 *
 * @example `@AutoComplete('cities', { dependsOn: 'country' }) city = '';`
 */
export function AutoComplete(source: string | AutoCompleteRoute, options: AutoCompleteOptions = {}): Decorator {
  const given =
    typeof source === 'string'
      ? { freeText: false, ...options, lookup: source }
      : { ...options, ...source, freeText: true };
  if (typeof source !== 'string' && !source?.url && !source?.action) {
    throw new ModelError("AutoComplete has no source. Write @AutoComplete('lookupName'), or @AutoComplete({ url }).");
  }
  const suggestions: Suggestions = { param: 'term', minLength: 1, ...given, dependsOn: [given.dependsOn ?? []].flat() };
  return fieldDecorator(AutoComplete, [source, options], (field) => {
    field.suggestions = suggestions;
    field.templateHint ??= 'AutoComplete';
  });
}
