import { withDeadline, withSignal } from '../deadline.js';
import type { ClientSettings } from '../lookups/client.js';
import type { Context } from '../metadata/fields/context.js';
import type { Environment } from '../metadata/instances/environment.js';

/** What a check is told beside the value. */
export interface CheckContext extends Context {
  /** The values of the properties named in `with`. While a person types, they come from the browser. */
  readonly values: Readonly<Record<string, unknown>>;
  readonly signal: AbortSignal;
}

/** Serves `Remote`. Only `true` passes. A text is the message; `false` uses the decorator's. */
export type RemoteCheck = {
  // As a method, so that a check may name the type of its value.
  check(value: unknown, context: CheckContext): boolean | string | Promise<boolean | string>;
}['check'];

export interface CheckRequest {
  name: string;
  value: unknown;
  values: CheckContext['values'];
}

/** The same for equal questions. One that holds an object is like no other. */
export function requestKey(request: CheckRequest): unknown {
  const values = [request.value, ...Object.values(request.values)].flat();
  if (values.some((value) => typeof value === 'object' && value !== null && !(value instanceof Date))) return request;
  return JSON.stringify(request, (_, value) => (typeof value === 'bigint' ? `${value}n` : value));
}

export async function askCheck(
  { name, value, values }: CheckRequest,
  { checks, timeout }: Pick<ClientSettings, 'timeout'> & { checks: Readonly<Record<string, RemoteCheck>> },
  { context, translate }: Environment,
  gone?: AbortSignal,
): Promise<boolean | string> {
  const check = checks[name] as RemoteCheck;
  const verdict = await withDeadline(
    `The check "${name}"`,
    timeout,
    (controller) => check(value, withSignal({ ...context, values }, controller)),
    gone,
  );
  return typeof verdict === 'string' && verdict !== '' ? (translate?.(verdict) ?? verdict) : verdict === true;
}
