import { randomUUID } from 'node:crypto';
import { BoundField, type Recorder } from '../fields/bound-field.js';
import type { Template } from '../templates/store.js';
import type { Assumption, CachedMarkup, Gap } from './cached-markup.js';

/** No text of the application or of a person can hold this. */
const MARK = randomUUID();
const GAPS = new RegExp(`${MARK}(\\d+);`);

const MOST_STATES = 96;

/** A copy of a field that is drawn once, so that its templates need not run for each instance. */
export class StandIn implements Recorder {
  readonly field: BoundField;
  isMeasured = false;
  readonly #gaps: Gap['write'][] = [];
  readonly #choices = new Map<Assumption['choose'], unknown>();

  constructor(private readonly real: BoundField) {
    const { scope, declared, cache, prefix, value, state, row } = real;
    this.field = new BoundField(scope, declared, cache, prefix, value, state, row, this);
  }

  gap(write: Gap['write']): string {
    return `${MARK}${this.#gaps.push(write) - 1};`;
  }

  assume<Choice>(choose: (field: BoundField) => Choice): Choice {
    if (!this.#choices.has(choose)) this.#choices.set(choose, choose(this.real));
    return this.#choices.get(choose) as Choice;
  }

  /** Puts what was drawn for the stand-in in its field's cache. */
  keep(markup: string, state: number, template: Template | undefined): CachedMarkup {
    const [start = '', ...pieces] = markup.split(GAPS);
    let gaps: Gap | undefined;
    for (let at = pieces.length - 2; at >= 0; at -= 2)
      gaps = { write: this.#gaps[Number(pieces[at])] as Gap['write'], after: pieces[at + 1] as string, next: gaps };
    let assumptions: Assumption | undefined;
    for (const [choose, choice] of [...this.#choices].reverse()) assumptions = { choose, choice, next: assumptions };
    const known = this.field.cache.markup as CachedMarkup | undefined;
    const older = known && known.count < MOST_STATES ? known : undefined;
    const kept = {
      state,
      template,
      assumptions,
      isMeasured: this.isMeasured,
      start,
      gaps,
      older,
      count: (older?.count ?? 0) + 1,
    };
    this.field.cache.markup = kept;
    return kept;
  }
}
