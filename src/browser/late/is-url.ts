import { hub } from '../features.js';

/** The build puts this in place of validator.js's check, which comes with `formats`. Until then the server judges. */
export default (text: string, options: object): boolean =>
  hub().features.every((each) => each.isURL?.(text, options) ?? true);
