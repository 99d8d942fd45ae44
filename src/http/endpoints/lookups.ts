import type { Request } from 'express';
import { Post } from '../../binding/input/post.js';
import type { PostedValue } from '../../binding/input/posted.js';
import { LookupClient } from '../../lookups/client.js';
import type { LookupItem } from '../../lookups/lookup.js';
import { MOST_CHOICES } from '../../offer/choice-loader.js';
import { assertWithin, type Limits, RequestError } from '../../rules/limits.js';
import { UNSTORABLE } from '../../text/text.js';
import { queryOf } from '../body/reader.js';
import type { Services } from '../services.js';

const DEFAULT_LIMIT = 10;
const MAX_LIMIT = 100;
const MAX_OFFSET = 100_000;

function textParameter(name: string, posted: PostedValue | undefined, limits: Limits): string {
  const [value = '', another] = posted?.values ?? [];
  if (another !== undefined || posted?.children) throw new RequestError(400, `Give "${name}" once, as plain text.`);
  if (typeof value !== 'string') throw new RequestError(400, `"${name}" is not valid UTF-8.`);
  assertWithin('termLength', value.length, limits);
  // A database would cut the text there, or fail.
  return value.split(UNSTORABLE).join(' ');
}

export async function searchLookup({ settings }: Services, request: Request, gone: AbortSignal): Promise<LookupItem[]> {
  const { limits, lookups } = settings;
  const name = String(request.params.name);
  if (!Object.hasOwn(lookups, name)) throw new RequestError(404, 'There is no such lookup.');
  const query = Post.fromText(queryOf(request), limits).root.children ?? new Map<string, PostedValue>();
  const whole = (key: string, fallback: number, min: number, max: number): number => {
    const text = textParameter(key, query.get(key), limits) || String(fallback);
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new RequestError(400, `"${key}" must be a whole number from ${min} to ${key === 'limit' ? MAX_LIMIT : max}.`);
  };
  const parents = [...(query.get('parents')?.children ?? [])].map(([key, posted]) => [
    key,
    textParameter(`parents[${key}]`, posted, limits),
  ]);
  const client = new LookupClient(name, settings, request, gone);
  const search = {
    term: textParameter('term', query.get('term'), limits).normalize('NFC').trim(),
    limit: Math.min(whole('limit', DEFAULT_LIMIT, 1, Number.POSITIVE_INFINITY), MAX_LIMIT),
    offset: whole('offset', 0, 0, MAX_OFFSET),
    parents: Object.fromEntries(parents.filter(([, value]) => value !== '')),
  };
  const items = query.has('all')
    ? (await client.list(search.parents, MOST_CHOICES)).slice(0, MOST_CHOICES)
    : await client.search(search);
  // An item's entity is for the server alone.
  return items.map(({ value, label, disabled }) => ({ value, label, disabled }));
}
