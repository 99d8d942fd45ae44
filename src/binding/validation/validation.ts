import type { Environment } from '../../metadata/instances/environment.js';
import type { BindSettings } from '../binding.js';
import type { BoundForm } from '../form.js';
import type { CheckRequest } from '../remote-check.js';

/** All rules; only the errors that the next page could no longer tell of; or nothing. */
export type Strictness = 'all' | 'notices' | 'none';

/** What stays the same while one form is validated. */
export interface Validation {
  readonly form: BoundForm;
  readonly environment: Environment;
  readonly settings: BindSettings;
  readonly strictness: Strictness;
  /** Has the form wait for a check. One that throws or hangs is an error at `path`, never a pass. */
  waitFor(path: string, callee: unknown, check: () => Promise<void>): void;
  /** The verdict of a remote check. Equal questions are asked once. */
  ask(request: CheckRequest): () => Promise<boolean | string>;
}

/** A message from the application's code. An object would reach the person as "[object Object]". */
export function asMessage(message: unknown, source: string): string {
  if (typeof message === 'string' || typeof message === 'number') return String(message);
  throw new TypeError(`${source} gave a message that is not text. Give a string.`, { cause: message });
}
