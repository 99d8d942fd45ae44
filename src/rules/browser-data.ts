import type { NumberSymbols } from '../text/number-text.js';
import type { Rule } from './rule.js';

// The shapes of the JSON that the server writes into data attributes and the script reads.

/** One part of a condition: the control `name` holds one of `texts`, or with `not` none of them. */
export interface ClientCondition {
  name: string;
  texts: string[];
  not?: boolean;
  /** The verdict on the stored value, which counts while the control is not on show. */
  stored: boolean;
}

export interface RemoteCheck {
  kind: 'remote';
  url: string;
  /** The other values the check is given: from a control, or fixed where the form offers none. */
  with: Record<string, { name: string; symbols?: NumberSymbols; boolean?: boolean } | { value: unknown }>;
}

/** Rules that say how a control's text is read. */
export type Reading = { kind: 'number'; symbols: NumberSymbols } | { kind: 'date' };

export type ClientRule = (Rule | RemoteCheck | Reading) & { message: string; when?: ClientCondition[] };

export interface SuggestSettings {
  url: string;
  param: string;
  minLength: number;
  /** Whether `url` is a lookup, which takes `limit` and `offset`. */
  paged: boolean;
  freeText: boolean;
  /** The fields it depends on: the control `name`, or `value` where the form has no such control. */
  parents: Record<string, { name?: string; value: string }>;
  texts: Record<'loading' | 'none' | 'failed' | 'count' | 'more' | 'remove' | 'added' | 'removed' | 'required', string>;
}
