import { isMultiple } from '../metadata/rows.js';
import { assertWithin, type Limits } from '../rules/limits.js';
import type { Place } from './places/place.js';

/** A name's two brackets are escaped when it is posted, and it is followed by `=` and `&`. */
const OVERHEAD = 6;

/** Measures a form as it is drawn: what a post has made us draw, and what sending it would take. */
export class FormSize {
  /** Characters drawn for rows that are not stored. */
  markup = 0;
  #values = 0;
  #bytes = 0;
  #isReported = false;

  constructor(
    private readonly limits: Limits,
    private readonly report: (error: Error) => void,
  ) {}

  countField(place: Place): void {
    const { plan, value } = place;
    if (place.templateDepth > 0 || (plan.shape !== 'scalar' && !isMultiple(plan))) return;
    const isPicked = plan.suggestions?.freeText === false;
    const count = Array.isArray(value) ? value.length + 1 : isPicked ? 3 : value === true ? 2 : 1;
    this.#add(place, count, count * (place.name.length + OVERHEAD) + place.text.length);
  }

  /** `before` is what `markup` was when the row was begun, as the rows inside it have been counted since. */
  countRow(row: Place, length: number, before: number): void {
    if (row.page.form && row.entry && row.entry.original === undefined) {
      this.markup = before + length;
      assertWithin('pageLength', this.markup, this.limits);
    }
    if (row.templateDepth > 0 || row.isLocked) return;
    if ((row.row?.at ?? 0) >= this.limits.rows) this.#tell(row, 'rows');
    this.#add(row, 1, row.name.length + OVERHEAD);
  }

  #add(place: Place, values: number, bytes: number): void {
    this.#values += values;
    this.#bytes += bytes;
    if (this.#values > this.limits.values) this.#tell(place, 'values');
    if (this.#bytes > this.limits.fieldBytes) this.#tell(place, 'fieldBytes');
  }

  #tell({ path, plan }: Place, limit: keyof Limits): void {
    if (this.#isReported) return;
    this.#isReported = true;
    this.report(
      new Error(
        `This form of ${plan.containerType.name} cannot be sent: at "${path}" it passes limits.${limit}, which is ${this.limits[limit]}. Draw fewer rows, or write createForms({ limits: { ${limit} } }).`,
      ),
    );
  }
}
