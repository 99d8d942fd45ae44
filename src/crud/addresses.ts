import { queryOf } from '../http/body/reader.js';
import type { CrudRequest } from './request.js';

/** The parameter with the page to go back to, and the one that says a picker has asked for the form. */
export const RETURN = '_return';
export const PICKING = '_picking';

export const parameterOf = ({ request }: CrudRequest, name: string): string | undefined =>
  new URLSearchParams(queryOf(request)).get(name) ?? undefined;

export function withParameters(url: string, parameters: Record<string, string>): string {
  return `${url}${url.includes('?') ? '&' : '?'}${new URLSearchParams(parameters)}`;
}

/** Only a path of this site. A browser drops tabs and line ends, and reads `//` or a backslash as the start of a host. */
export function returnAddress(crud: CrudRequest): string | undefined {
  const given = parameterOf(crud, RETURN);
  return given && /^\/(?!\/)[!-[\]-~]*$/.test(given) ? given : undefined;
}
