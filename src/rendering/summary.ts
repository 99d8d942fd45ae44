import { splitPath } from '../metadata/paths.js';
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

export function summaryLines(root: Place): SummaryLine[] {
  return Object.entries(root.page.form?.errors ?? {}).flatMap(([path, messages]) => {
    const places = placesAlong(root, splitPath(path));
    const target = places.at(-1);
    const isVisible = target && places.every((place) => place.plan.inEditor && place.isShown && !isHiddenInput(place));
    return messages.map((message) => ({
      label: places.map(labelOf).join(', '),
      message,
      id: isVisible ? target.id : undefined,
    }));
  });
}
