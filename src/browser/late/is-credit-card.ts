import { hub } from '../features.js';

/** Stands in for validator.js's check, as `is-url.ts` does. */
export default (text: string): boolean => hub().features.every((each) => each.isCreditCard?.(text) ?? true);
