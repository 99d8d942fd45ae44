import { type Decorator, defineFilter, notFound } from 'express-editorfor';

/** Hides an action, or a whole controller, while the feature is listed in `FEATURES_OFF`. */
export function Feature(name: string): Decorator {
  return defineFilter(
    (_context, next) => (process.env.FEATURES_OFF?.split(',').includes(name) ? notFound() : next()),
    Feature,
  );
}
