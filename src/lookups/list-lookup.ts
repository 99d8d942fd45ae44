import { foldText } from './fold.js';
import type { LookupContext, LookupItem, LookupQuery } from './lookup.js';
import { PrefixIndex } from './prefix-index.js';

/** An item of a `listLookup`. With `parents`, it is offered only where `dependsOn` fields have those values. */
export interface ListItem extends LookupItem {
  parents?: Readonly<Record<string, string | number>>;
}

/** A lookup that answers at once. Spread it to add `authorize`. */
export interface ListLookup {
  search(query: Pick<LookupQuery, 'term'> & Partial<LookupQuery>): LookupItem[];
  resolve(values: readonly (string | number)[], context?: Partial<LookupContext>): LookupItem[];
  list(context?: Partial<LookupContext>): LookupItem[];
}

// A word starts after anything but a letter or digit. Symbols and ideographs each count as a word.
const WORD_START = /(?<![\p{L}\p{N}\p{M}])[\p{L}\p{N}]|[^\p{L}\p{N}\p{M} ]|\p{Ideographic}/gu;

function belongsTo(item: ListItem, parents: LookupContext['parents'] | undefined): boolean {
  if (!item.parents || !parents) return true;
  return Object.entries(item.parents).every(([name, value]) => !parents[name] || parents[name] === String(value));
}

function indexLabels(items: readonly ListItem[]): { starts: PrefixIndex; words: PrefixIndex } {
  const starts = items.map(({ label }, at): [string, number] => [foldText(label), at]);
  const words: [string, number][] = [];
  for (const [text, at] of starts) {
    for (const { index } of text.matchAll(WORD_START)) if (index > 0) words.push([text.slice(index), at]);
  }
  return { starts: new PrefixIndex(starts), words: new PrefixIndex(words) };
}

/**
 * An indexed lookup over a list in memory. It ignores case and accents and matches at the start of any
 * word. Exact matches come first, then matches at the start, and within each the list's own order.
 *
 * @example listLookup([{ value: 'CH', label: 'Switzerland' }])
 */
export function listLookup(list: Iterable<string | ListItem>): ListLookup {
  const items = Array.from(list, (item): ListItem => {
    if (typeof item === 'string') return { value: item, label: item };
    if (typeof item?.label === 'string' && item.value !== undefined) return item;
    throw new TypeError('listLookup takes strings or items. Write each item as { value, label }.');
  });
  const { starts, words } = indexLabels(items);
  const values = new PrefixIndex(items.map(({ value }, at) => [String(value), at]));
  const itemAt = (at: number): ListItem => items[at] as ListItem;
  const plain = (at: number): LookupItem => {
    const { value, label, entity, disabled } = itemAt(at);
    return entity || disabled ? { value, label, entity, disabled } : { value, label };
  };

  return {
    search({ term, limit = 10, offset = 0, parents }) {
      const text = foldText(term);
      const found = new Set<number>();
      const take = (at: number): boolean => {
        if (belongsTo(itemAt(at), parents)) found.add(at);
        return found.size < offset + limit;
      };
      if (starts.eachEqual(text, take) && starts.eachStarting(text, take)) words.eachStarting(text, take);
      return [...found].slice(offset, offset + limit).map(plain);
    },
    list: (context) => [...items.keys()].filter((at) => belongsTo(itemAt(at), context?.parents)).map(plain),
    resolve(wanted, context) {
      const found: LookupItem[] = [];
      for (const value of wanted) {
        values.eachEqual(String(value), (at) => {
          const fits = belongsTo(itemAt(at), context?.parents);
          if (fits) found.push(plain(at));
          return !fits;
        });
      }
      return found;
    },
  };
}
