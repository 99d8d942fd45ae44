import type { Selector } from '../metadata/paths.js';
import type { RegionOptions } from './environments.js';

/** The options of `forms.bind` and `forms.html`. */
export interface ModelOptions<Model> extends RegionOptions {
  /** What the names of the model's fields start with: `billing` for `billing.city`. */
  prefix?: string;
  /** The fields to bind and validate, or to draw. The others keep their values. */
  only?: readonly Selector<Model>[];
}
