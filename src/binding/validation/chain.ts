import { createRequire } from 'node:module';
import type { Request } from 'express';
import type { ValidationChain } from 'express-validator';
import { splitPath } from '../../metadata/paths.js';
import type { BoundForm } from '../form.js';
import { findState } from '../state-paths.js';
import { asMessage } from './validation.js';

// All that knows express-validator.

/** It takes longer to load than all the rest, and most applications have no `Check`. */
const library = (): typeof import('express-validator') => createRequire(import.meta.url)('express-validator');

/** Where express-validator keeps the chains that have run on a request. */
const CONTEXTS = 'express-validator#contexts';
const FAULTS = 'express-editorfor#faults';
const DEFAULT_MESSAGE = 'Invalid value';

type Build = (chain: ValidationChain) => ValidationChain;
const chains = new WeakMap<Build, Map<string, ValidationChain>>();

/** A custom validator refuses a value by throwing an `Error`. These are thrown by a bug or a failing service instead. */
function isFault(error: unknown): boolean {
  const builtIn = [TypeError, ReferenceError, RangeError, SyntaxError, URIError, AggregateError, DOMException];
  return (
    builtIn.some((type) => error instanceof type) || (error instanceof Error && ('errno' in error || 'code' in error))
  );
}

/** express-validator would make a message of whatever is thrown, so faults are noted on their way past it. */
function watchingFaults(chain: ValidationChain): ValidationChain {
  const { custom } = chain;
  chain.custom = (validator) =>
    custom((value, meta) => {
      const note = (error: unknown): never => {
        if (isFault(error)) meta.req[FAULTS].push(error);
        throw error;
      };
      try {
        const verdict = validator(value, meta);
        return verdict?.then ? Promise.resolve(verdict).catch(note) : verdict;
      } catch (error) {
        return note(error);
      }
    });
  return chain;
}

/** The messages of a chain for one value, with undefined where the chain has none of its own. */
export async function runChain(
  build: Build,
  name: string,
  values: object,
  request: Request | undefined,
): Promise<(string | undefined)[]> {
  const byName = chains.get(build) ?? new Map<string, ValidationChain>();
  const chain = byName.get(name) ?? build(watchingFaults(library().body(name)));
  chains.set(build, byName.set(name, chain));
  // Custom validators see the real request, with the bound values as its body.
  const faults: unknown[] = [];
  const standIn = Object.create(request ?? {}, {
    body: { value: values },
    [CONTEXTS]: { value: [] },
    [FAULTS]: { value: faults },
  });
  const result = await chain.run(standIn, { dryRun: true });
  if (faults.length > 0) throw faults[0];
  return result
    .array()
    .map(({ msg }) => (msg === DEFAULT_MESSAGE ? undefined : asMessage(msg, `The Check of ${name}`)));
}

/** Adds the errors of express-validator middleware that ran earlier on the request. */
export function joinMiddlewareErrors(form: BoundForm, request: Request): void {
  if (!(CONTEXTS in request)) return;
  const { root, prefix, environment } = form.state;
  const outer = splitPath(prefix);
  for (const error of library().validationResult(request).array()) {
    const segments = error.type === 'field' ? splitPath(error.path.replace(/^\["(.*)"\]$/, '$1')) : [];
    const isInside = outer.every((segment, at) => segment === segments[at]);
    const path = isInside ? findState(root, '', segments.slice(outer.length), true).path : '';
    try {
      form.report(path, asMessage(error.msg, 'An express-validator chain'));
    } catch (fault) {
      environment.report(fault);
      form.report(path, environment.message('checkFailed'));
    }
  }
}
