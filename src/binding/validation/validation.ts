import type { Environment } from '../../metadata/context.js';
import type { BindSettings } from '../binding.js';
import type { BoundForm } from '../form.js';

/** What stays the same while one form is validated. */
export interface Validation {
  readonly form: BoundForm;
  readonly environment: Environment;
  readonly settings: BindSettings;
  /** Has the form wait for a check. One that throws or hangs is an error at `path`, never a pass. */
  waitFor(path: string, check: Promise<void>): void;
}
