import type { Request } from 'express';
import type { Aborter } from '../deadline.js';
import { withDeadline, withSignal } from '../deadline.js';
import type { Lookup, LookupContext, LookupItem, LookupQuery } from './lookup.js';

export type Parents = LookupContext['parents'];

export class NotAuthorized extends Error {}

export interface ClientSettings {
  readonly lookups: Readonly<Record<string, Lookup>>;
  readonly timeout: number;
}

/** One lookup as one request may use it: authorized, timed, and checked. */
export class LookupClient {
  constructor(
    private readonly name: string,
    private readonly settings: ClientSettings,
    private readonly request: Request | undefined,
    private readonly gone?: AbortSignal,
  ) {}

  async search(query: Pick<LookupQuery, 'term' | 'limit' | 'offset' | 'parents'>): Promise<LookupItem[]> {
    const items = await this.#ask((lookup, controller) =>
      lookup.search(withSignal({ ...query, request: this.request }, controller)),
    );
    return items.slice(0, query.limit);
  }

  list(parents: Parents, limit: number): Promise<LookupItem[]> {
    const context = { parents, request: this.request };
    return this.#ask((lookup, controller) =>
      lookup.list
        ? lookup.list(withSignal(context, controller))
        : lookup.search(withSignal({ ...context, term: '', limit, offset: 0 }, controller)),
    );
  }

  /** The items found, by their value as text. */
  async resolve(values: Iterable<string>, parents: Parents, isForDisplay = false): Promise<Map<string, LookupItem>> {
    const context = { parents, request: this.request, ...(isForDisplay && { isForDisplay }) };
    const items = await this.#ask((lookup, controller) => lookup.resolve([...values], withSignal(context, controller)));
    return new Map(items.map((item) => [String(item.value), item]));
  }

  #ask(call: (lookup: Lookup, controller: Aborter) => ReturnType<Lookup['search']>): Promise<LookupItem[]> {
    const { name, request, settings } = this;
    const lookup = settings.lookups[name] as Lookup;
    const checked = (items: readonly LookupItem[]): LookupItem[] => {
      if (!Array.isArray(items) || items.some((item) => item?.value === undefined || item.label === undefined)) {
        throw new TypeError(`The lookup "${name}" must return an array of { value, label }.`);
      }
      return items.map(({ value, label, entity, disabled }) => ({
        value: typeof value === 'number' ? value : String(value),
        label: String(label),
        entity,
        disabled,
      }));
    };
    const guarded = async (controller: Aborter): Promise<readonly LookupItem[]> => {
      if (!(request && (await lookup.authorize?.(request)))) throw new NotAuthorized();
      return call(lookup, controller);
    };
    const work = lookup.authorize
      ? guarded
      : (controller: Aborter): ReturnType<typeof call> => call(lookup, controller);
    return withDeadline(`The lookup "${name}"`, settings.timeout, work, this.gone).then(checked);
  }
}
