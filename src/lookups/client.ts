import type { Request } from 'express';
import { withDeadline } from './deadline.js';
import type { Lookup, LookupContext, LookupItem, LookupQuery } from './lookup.js';

export type Parents = LookupContext['parents'];

export class NotAuthorized extends Error {}

export interface ClientSettings {
  readonly lookups: Readonly<Record<string, Lookup>>;
  readonly timeout: number;
}

/** One lookup as one request may use it: authorized, timed, and giving values and labels only. */
export class LookupClient {
  constructor(
    private readonly name: string,
    private readonly settings: ClientSettings,
    private readonly request: Request | undefined,
    private readonly gone?: AbortSignal,
  ) {}

  async search(query: Pick<LookupQuery, 'term' | 'limit' | 'offset' | 'parents'>): Promise<LookupItem[]> {
    const items = await this.#ask((lookup, signal) => lookup.search({ ...query, request: this.request, signal }));
    return items.slice(0, query.limit);
  }

  /** The items found, by their value as text. */
  async resolve(values: Iterable<string>, parents: Parents): Promise<Map<string, LookupItem>> {
    const items = await this.#ask((lookup, signal) =>
      lookup.resolve([...values], { parents, request: this.request, signal }),
    );
    return new Map(items.map((item) => [String(item.value), item]));
  }

  #ask(call: (lookup: Lookup, signal: AbortSignal) => ReturnType<Lookup['search']>): Promise<LookupItem[]> {
    const { name, request, settings } = this;
    const lookup = settings.lookups[name] as Lookup;
    const work = async (signal: AbortSignal): Promise<LookupItem[]> => {
      if (lookup.authorize && !(request && (await lookup.authorize(request)))) throw new NotAuthorized();
      const items = await call(lookup, signal);
      if (!Array.isArray(items) || items.some((item) => item?.value === undefined || item.label === undefined)) {
        throw new TypeError(`The lookup "${name}" must return an array of { value, label }.`);
      }
      return items.map(({ value, label }) => ({
        value: typeof value === 'number' ? value : String(value),
        label: String(label),
      }));
    };
    return withDeadline(`The lookup "${name}"`, settings.timeout, work, this.gone);
  }
}
