import type { SuggestSettings } from '../../rules/browser-data.js';
import { valuesOf } from '../values.js';

export interface Item {
  value: string | number;
  label: string;
}

const PAGE = 10;

export function parentValues({ parents }: Pick<SuggestSettings, 'parents'>, scope: Element): [string, string][] {
  return Object.entries(parents).map(([key, { name, value }]) => {
    const values = name ? valuesOf(scope, name) : undefined;
    return [key, values ? (values[0] ?? '') : value];
  });
}

export async function fetchItems(
  settings: SuggestSettings,
  scope: Element,
  term: string,
  offset: number,
  signal: AbortSignal,
): Promise<{ items: Item[]; hasMore: boolean }> {
  const { paged } = settings;
  const url = new URL(settings.url, location.href);
  const query = url.searchParams;
  query.set(settings.param, term);
  for (const [key, value] of parentValues(settings, scope)) query.set(paged ? `parents[${key}]` : key, value);
  if (paged) {
    // One more than is shown tells whether there are more.
    query.set('limit', String(PAGE + 1));
    query.set('offset', String(offset));
  }
  const response = await fetch(url, { signal, headers: { Accept: 'application/json' } });
  if (!response.ok) throw new Error(response.statusText);
  const items = ((await response.json()) as (string | Partial<Item>)[]).map((item): Item => {
    const { value, label } = typeof item === 'object' ? item : { value: item, label: item };
    return { value: value ?? (label as string), label: String(label ?? value) };
  });
  return paged ? { items: items.slice(0, PAGE), hasMore: items.length > PAGE } : { items, hasMore: false };
}
