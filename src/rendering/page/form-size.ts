import { assertWithin, type Limits } from '../../rules/limits.js';
import type { SafeHtml } from '../markup/safe-html.js';

/** A name's two brackets are escaped when it is posted, and it is followed by `=` and `&`. */
const OVERHEAD = 6;

/** Measures a form as it is drawn: what a post has made us draw, and what sending it would take. */
export class FormSize {
  #markup = 0;
  #values = 0;
  #bytes = 0;
  #isReported = false;

  constructor(
    private readonly limits: Limits,
    private readonly report: (error: Error) => void,
  ) {}

  /** Counts the values that will be posted under a field's name. */
  count(name: string, values: number, characters: number): void {
    const { limits } = this;
    this.#values += values;
    this.#bytes += values * (name.length + OVERHEAD) + characters;
    if (this.#values > limits.values) this.#pass('values', name);
    else if (this.#bytes > limits.fieldBytes) this.#pass('fieldBytes', name);
  }

  countRow({ name, at }: { readonly name: string; readonly at: number }): void {
    this.countRows(name, at + 1);
    this.count(name, 1, 0);
  }

  countRows(name: string, count: number): void {
    if (count > this.limits.rows) this.#pass('rows', name);
  }

  #pass(limit: keyof Limits, name: string): void {
    const { limits } = this;
    if (this.#isReported) return;
    this.#isReported = true;
    this.report(
      new Error(
        `This form cannot be sent: at "${name}" it passes limits.${limit}, which is ${limits[limit]}. Draw fewer rows, or write createForms({ limits: { ${limit} } }).`,
      ),
    );
  }

  /** Draws a row that is not stored. The rows inside it are counted once, with it. */
  newRow(draw: () => SafeHtml): SafeHtml {
    const before = this.#markup;
    const row = draw();
    this.#markup = before + row.markup.length;
    assertWithin('pageLength', this.#markup, this.limits);
    return row;
  }
}
