import { splitPath } from '../metadata/paths.js';
import { isIncluded } from '../offer/fields.js';
import { toWords } from '../rules/text.js';
import { placesAlong } from './places/find.js';
import type { Place } from './places/place.js';
import { isHiddenInput } from './places/value-labels.js';

/** One line of the validation summary. */
export interface SummaryLine {
  /** The labels on the way to the field, such as "Lines, Row 2, Quantity". Blank for the whole model. */
  readonly label: string;
  readonly message: string;
  /** The id to link to, where the field can be seen. */
  readonly id: string | undefined;
}

function labelOf(place: Place): string {
  const { row, page } = place;
  return row ? page.environment.say('row', { number: row.at + 1 }) : place.label;
}

/** More would help nobody, and each error is at its field too. */
const MOST_FIELDS = 100;

export function summaryLines(root: Place): SummaryLine[] {
  const { form, environment } = root.page;
  const errors = form?.errors ?? {};
  const paths = Object.keys(errors);
  // What is said of the whole form stands nowhere else.
  const listed = paths.filter((path, at) => at < MOST_FIELDS || path === '');
  const lines = listed.flatMap((path) => {
    const segments = splitPath(path);
    const places = placesAlong(root, segments);
    const isOnPage = (place: Place): boolean =>
      (place.row !== undefined || isIncluded(place.plan, place.parent?.only)) && place.isShown && !isHiddenInput(place);
    const label = [...places.map(labelOf), ...segments.slice(places.length).map(toWords)].join(', ');
    const id = places.every(isOnPage) ? places.at(-1)?.id : undefined;
    return (errors[path] as string[]).map((message) => ({ label, message, id }));
  });
  const number = paths.length - listed.length;
  return number > 0
    ? [...lines, { label: '', message: environment.say('summaryMore', { number }), id: undefined }]
    : lines;
}
