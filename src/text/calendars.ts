// biome-ignore lint/style/noRestrictedImports: the script reads no dates
import { createRequire } from 'node:module';

let loaded: typeof import('@internationalized/date') | undefined;

/** Time zones and other calendars, loaded for the first date that needs them. */
export function calendars(): typeof import('@internationalized/date') {
  loaded ??= createRequire(import.meta.url)('@internationalized/date') as typeof import('@internationalized/date');
  return loaded;
}
