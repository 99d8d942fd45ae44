import type { Request } from 'express';
import { body, type ValidationChain, validationResult } from 'express-validator';
import { splitPath } from '../../metadata/paths.js';
import { findEntry } from '../entry-paths.js';
import type { BoundForm } from '../form.js';

// All that knows express-validator.

/** Where express-validator keeps the chains that have run on a request. */
const CONTEXTS = 'express-validator#contexts';
const DEFAULT_MESSAGE = 'Invalid value';

type Build = (chain: ValidationChain) => ValidationChain;
const chains = new WeakMap<Build, Map<string, ValidationChain>>();

/** The messages of a chain for one value, with undefined where the chain has none of its own. */
export async function runChain(
  build: Build,
  name: string,
  values: object,
  request: Request | undefined,
): Promise<(string | undefined)[]> {
  const byName = chains.get(build) ?? new Map<string, ValidationChain>();
  const chain = byName.get(name) ?? build(body(name));
  chains.set(build, byName.set(name, chain));
  // Custom validators see the real request, with the bound values as its body.
  const standIn = Object.create(request ?? {}, { body: { value: values }, [CONTEXTS]: { value: [] } });
  const result = await chain.run(standIn, { dryRun: true });
  return result.array().map(({ msg }) => (msg === DEFAULT_MESSAGE ? undefined : String(msg)));
}

/** Adds the errors of express-validator middleware that ran earlier on the request. */
export function joinMiddlewareErrors(form: BoundForm, request: Request): void {
  if (!(CONTEXTS in request)) return;
  const { root, prefix } = form.state;
  const outer = splitPath(prefix);
  for (const error of validationResult(request).array()) {
    const segments = error.type === 'field' ? splitPath(error.path.replace(/^\["(.*)"\]$/, '$1')) : [];
    const isInside = outer.every((segment, at) => segment === segments[at]);
    form.report(isInside ? findEntry(root, '', segments.slice(outer.length), true).path : '', String(error.msg));
  }
}
