import type { Request } from 'express';

/** One suggestion: the value that is stored, and the text that a person reads. */
export interface LookupItem {
  value: string | number;
  label: string;
  /** What a relation binds to. It never leaves the server. */
  entity?: object;
  /** Under `Choices`: it cannot be picked, and stays where it is stored. */
  disabled?: boolean;
}

/** What all of a lookup's methods are told. */
export interface LookupContext {
  /** The values of the fields named in `dependsOn`, as text. Blank ones are left out. */
  parents: Readonly<Record<string, string>>;
  /** Absent when `forms.bind` or `forms.html` was called without a request. */
  request?: Request;
  /** @internal Set where stored values are only to be labelled, so that a soft-deleted row may be found. */
  isForDisplay?: boolean;
  /** Aborted when time runs out or the client has gone. */
  signal: AbortSignal;
}

/** A search for one page of suggestions. */
export interface LookupQuery extends LookupContext {
  term: string;
  limit: number;
  offset: number;
}

/** A source of suggestions for `AutoComplete`. */
export interface Lookup {
  /** The items that match a term, best first. */
  search(query: LookupQuery): readonly LookupItem[] | Promise<readonly LookupItem[]>;
  /** The items for those of the values that exist. Values come as text, whatever the field's type. */
  resolve(values: string[], context: LookupContext): readonly LookupItem[] | Promise<readonly LookupItem[]>;
  /** All items, for `Choices`. Without it, `search` is asked with an empty term. */
  list?(context: LookupContext): readonly LookupItem[] | Promise<readonly LookupItem[]>;
  /** @internal Set where it offers every record to everyone, so that showing one's name need not ask it. */
  readonly offersAll?: boolean;
  /** Guards all methods. With no request to judge, the answer is no. */
  authorize?(request: Request): boolean | Promise<boolean>;
}
