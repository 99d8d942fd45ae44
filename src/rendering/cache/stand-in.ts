import { randomUUID } from 'node:crypto';
import { BoundField, type Caller, type Recorder } from '../fields/bound-field.js';
import {
  type Assumption,
  type CachedMarkup,
  fill,
  findMarkup,
  type Gap,
  type MarkupKey,
  NO_OPTIONS,
  newestMarkup,
} from './cached-markup.js';

/** No text of the application or of a person can hold this. */
const MARK = randomUUID();
const GAPS = new RegExp(`${MARK}(\\d+);`);

/** Past these, a field's further states are drawn every time. Options may differ in every call, so they get fewer. */
const MOST_STATES = 96;
const MOST_WITH_OPTIONS = 32;

/** Notes what drawing a copy of a field takes from the instance. */
class Recording implements Recorder {
  isMeasured = false;
  readonly gaps: Gap['write'][] = [];
  readonly choices = new Map<Assumption['choose'], unknown>();

  constructor(private readonly field: BoundField) {}

  gap(write: Gap['write']): string {
    return `${MARK}${this.gaps.push(write) - 1};`;
  }

  measure(): void {
    this.isMeasured = true;
  }

  assume<Choice>(choose: (field: BoundField) => Choice): Choice {
    if (!this.choices.has(choose)) this.choices.set(choose, choose(this.field));
    return this.choices.get(choose) as Choice;
  }
}

/** Draws a stand-in for a field, and keeps that in the field's cache. Undefined where the cache is full. */
export function cacheMarkup(
  field: BoundField,
  key: MarkupKey,
  draw: (standIn: BoundField) => string,
): CachedMarkup | undefined {
  if ((newestMarkup(field)?.count ?? 0) >= (key.options === NO_OPTIONS ? MOST_STATES : MOST_WITH_OPTIONS))
    return undefined;
  const { scope, declared, cache, prefix, value, state, row } = field;
  const recording = new Recording(field);
  const [start = '', ...pieces] = draw(
    new BoundField(scope, declared, cache, prefix, value, state, row, recording),
  ).split(GAPS);
  let gaps: Gap | undefined;
  for (let at = pieces.length - 2; at >= 0; at -= 2)
    gaps = { write: recording.gaps[Number(pieces[at])] as Gap['write'], after: pieces[at + 1] as string, next: gaps };
  let assumptions: Assumption | undefined;
  for (const [choose, choice] of [...recording.choices].reverse()) assumptions = { choose, choice, next: assumptions };
  const older = newestMarkup(field);
  const { isMeasured } = recording;
  cache.markup = {
    source: key.source,
    state: key.state,
    options: key.options,
    assumptions,
    isMeasured,
    start,
    gaps,
    older,
    count: (older?.count ?? 0) + 1,
  } satisfies CachedMarkup;
  return newestMarkup(field);
}

/** What `draw` gives for a field: from its cache, unless the options cannot be compared or it is a stand-in itself. */
export function drawCached(
  field: BoundField,
  caller: Caller,
  { source, state, options }: Omit<MarkupKey, 'options'> & Partial<MarkupKey>,
  draw: (field: BoundField) => string,
): string {
  if (options === undefined || field.recorder !== undefined) return draw(field);
  const cached = findMarkup(field, source, state, options) ?? cacheMarkup(field, { source, state, options }, draw);
  return cached === undefined ? draw(field) : fill(cached, field, caller);
}
