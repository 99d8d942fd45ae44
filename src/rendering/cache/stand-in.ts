import { randomUUID } from 'node:crypto';
import type { StateKey } from '../controls/control.js';
import { BoundField, type Recorder } from '../fields/bound-field.js';
import type { Template } from '../templates/store.js';
import type { Assumption, Gap } from './cached-markup.js';
import { CachedMarkup } from './cached-markup.js';

/** No text of the application or of a person can hold this. */
const MARK = randomUUID();
const GAPS = new RegExp(`${MARK}(\\d+);`);

/** A copy of a field that its templates draw once, so that they need not run for each instance. */
export class StandIn implements Recorder {
  readonly field: BoundField;
  readonly #gaps: Gap[] = [];
  readonly #assumptions: Assumption[] = [];

  constructor({ scope, declared, compiled, name, value, state, row }: BoundField) {
    this.field = new BoundField(scope, declared, compiled, name, value, state, row, this);
  }

  gap(write: Gap['write'], dependsOnNameAlone: boolean): string {
    return `${MARK}${this.#gaps.push({ write, dependsOnNameAlone }) - 1};`;
  }

  assume<Choice>(choose: (field: BoundField) => Choice, choice: Choice): Choice {
    this.#assumptions.push({ choose, choice });
    return choice;
  }

  prepare(markup: string, key: StateKey, template: Template | undefined): CachedMarkup {
    const pieces = markup.split(GAPS);
    const gaps = pieces.filter((_, at) => at % 2 === 1).map((index) => this.#gaps[Number(index)] as Gap);
    return new CachedMarkup({ texts: pieces.filter((_, at) => at % 2 === 0), gaps }, key, template, this.#assumptions);
  }
}
