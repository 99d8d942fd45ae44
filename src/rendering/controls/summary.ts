import { splitPath } from '../../metadata/paths.js';
import { isHiddenInput, isIncluded } from '../../offer/fields.js';
import { toWords } from '../../text/text.js';
import type { BoundField } from '../fields/bound-field.js';
import { fieldsAlong } from '../fields/tree.js';

/** One line of the validation summary. */
export interface SummaryLine {
  /** The labels on the way to the field, such as "Lines, Row 2, Quantity". Blank for the whole model. */
  readonly label: string;
  readonly message: string;
  /** The id to link to, where the field can be seen. */
  readonly id: string | undefined;
}

function labelOf(field: BoundField): string {
  const { row, page } = field;
  return row ? page.environment.message('row', { number: row.at + 1 }) : field.label;
}

/** More would help nobody, and each error is at its field too. */
const MOST_FIELDS = 100;

export function summaryLines(root: BoundField): SummaryLine[] {
  const { form, environment } = root.page;
  const errors = form?.errors ?? {};
  const paths = Object.keys(errors);
  // What is said of the whole form stands nowhere else.
  const listed = paths.filter((path, at) => at < MOST_FIELDS || path === '');
  const lines = listed.flatMap((path) => {
    const segments = splitPath(path);
    const fields = fieldsAlong(root, segments);
    const isOnPage = (field: BoundField): boolean =>
      (field.row !== undefined || isIncluded(field.compiled, field.scope.only)) &&
      field.isShown &&
      !isHiddenInput(field.compiled);
    const label = [...fields.map(labelOf), ...segments.slice(fields.length).map(toWords)].join(', ');
    const id = fields.every(isOnPage) ? fields.at(-1)?.id : undefined;
    return (errors[path] as string[]).map((message) => ({ label, message, id }));
  });
  const number = paths.length - listed.length;
  return number > 0
    ? [...lines, { label: '', message: environment.message('summaryMore', { number }), id: undefined }]
    : lines;
}
