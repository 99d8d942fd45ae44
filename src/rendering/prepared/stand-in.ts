import { randomUUID } from 'node:crypto';
import type { StateKey } from '../controls/control.js';
import { BoundField } from '../fields/bound-field.js';
import type { Template } from '../templates/store.js';
import type { Assumption, Gap } from './prepared-markup.js';
import { PreparedMarkup } from './prepared-markup.js';

/** No text of the application or of a person can hold this. */
const MARK = randomUUID();
const GAPS = new RegExp(`${MARK}(\\d+);`);

const idOf = (field: BoundField): string => field.id;

/** A field that its templates draw once, so that they need not run for each instance. It notes all that depends on one. */
export class StandIn extends BoundField {
  readonly #gaps: Gap[] = [];
  readonly #assumptions: Assumption[] = [];

  constructor({ scope, declared, compiled, name, value, state, row }: BoundField) {
    super(scope, declared, compiled, name, value, state, row);
  }

  override get id(): string {
    return this.varying(idOf, true);
  }

  override varying(write: Gap['write'], dependsOnNameAlone = false): string {
    return `${MARK}${this.#gaps.push({ write, dependsOnNameAlone }) - 1};`;
  }

  override decide<Choice>(choose: (field: BoundField) => Choice): Choice {
    const choice = choose(this);
    this.#assumptions.push({ choose, choice });
    return choice;
  }

  prepare(markup: string, key: StateKey, template: Template | undefined): PreparedMarkup {
    const pieces = markup.split(GAPS);
    const gaps = pieces.filter((_, at) => at % 2 === 1).map((index) => this.#gaps[Number(index)] as Gap);
    return new PreparedMarkup(
      { texts: pieces.filter((_, at) => at % 2 === 0), gaps },
      key,
      template,
      this.#assumptions,
    );
  }
}
