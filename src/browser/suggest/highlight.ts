import { create } from '../dom.js';

// The root collation, since a language's own may count an accented letter as another letter.
const collator = new Intl.Collator('en', { sensitivity: 'base' });

/** Whether two texts differ at most in case and accents. */
export const isAlike = (a: string, b: string): boolean => collator.compare(a, b) === 0;

/** A label with the typed text marked: at the start of a word if it is found there. */
export function highlight(label: string, typed: string): (Node | string)[] {
  const term = typed.normalize();
  const starts = label.split('').flatMap((_, at) => (isAlike(label.slice(at, at + term.length), term) ? at : []));
  const start = starts.find((at) => !/\p{L}/u.test(label[at - 1] ?? '')) ?? starts[0];
  if (start === undefined || !term) return [label];
  const end = start + term.length;
  return [label.slice(0, start), create('mark', {}, label.slice(start, end)), label.slice(end)];
}
