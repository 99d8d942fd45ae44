import { type ClientSettings, LookupClient, NotAuthorized, type Parents } from './client.js';
import type { LookupContext, LookupItem } from './lookup.js';
import { Throttle } from './throttle.js';

/** Not asked yet; the lookup failed; or what it said, where null is "no such value". */
export type Resolution = 'pending' | 'failed' | LookupItem | null;

interface Group {
  name: string;
  parents: Parents;
  known: Map<string, Resolution>;
}

/** Collects the values that a page or a post needs resolved, to ask each lookup once for all of them. */
export class ResolveBatch {
  /** Whether any value has been noted since the last `fetch`. */
  isOpen = false;
  #groups: Map<string, Group> | undefined = undefined;

  constructor(
    private readonly settings: ClientSettings,
    private readonly request: LookupContext['request'],
    private readonly report: (error: unknown) => void,
    private readonly purpose: 'binding' | 'display',
    private throttle?: Throttle,
  ) {}

  offersAll(name: string): boolean {
    const lookup = this.settings.lookups[name];
    return lookup?.offersAll === true && !lookup.authorize;
  }

  /** How many calls it takes, one for each lookup and set of parents. */
  get size(): number {
    return this.#groups?.size ?? 0;
  }

  /** What is known of a value. An unknown one is noted for the next `fetch`. */
  get(name: string, parents: Parents, value: string): Resolution {
    let key = name;
    for (const parent in parents) key += JSON.stringify([parent, parents[parent]]);
    this.#groups ??= new Map();
    if (!this.#groups.has(key)) this.#groups.set(key, { name, parents, known: new Map() });
    const { known } = this.#groups.get(key) as Group;
    const resolution = known.get(value);
    if (resolution !== undefined) return resolution;
    known.set(value, 'pending');
    this.isOpen = true;
    return 'pending';
  }

  async fetch(): Promise<void> {
    this.isOpen = false;
    await Promise.all([...(this.#groups?.values() ?? [])].map((group) => this.#fetch(group)));
  }

  async #fetch({ name, parents, known }: Group): Promise<void> {
    const values = [...known.keys()].filter((value) => known.get(value) === 'pending');
    if (values.length === 0) return;
    try {
      this.throttle ??= new Throttle();
      const client = new LookupClient(name, this.settings, this.request);
      const found = await this.throttle.run(name, () => client.resolve(values, parents, this.purpose === 'display'));
      for (const value of values) known.set(value, found.get(value) ?? null);
    } catch (error) {
      const refused = error instanceof NotAuthorized;
      if (!refused) this.report(error);
      for (const value of values) known.set(value, refused ? null : 'failed');
    }
  }
}
