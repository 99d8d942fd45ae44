import type { Entry } from './entries.js';

// The state travels in the page: what was posted for the other steps, sealed. A post of one step is joined with
// it, and bound as a whole form. So a wizard has no binding of its own, and only decides what is validated.

export const NAMES = { state: '$wizard', step: '$step', go: '$go' };
export const PURPOSE = 'wizard';

export interface State {
  /** Entries are text in a locale and a zone, so a wizard stays in those that it began in. */
  locale: string;
  timeZone: string;
  entries: Entry[];
}
