import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import type { AnyModel } from '../../metadata/fields/context.js';
import type { Environment } from '../../metadata/instances/environment.js';
import { memberPath, WIRE } from '../../metadata/paths.js';
import type { Only } from '../../offer/only.js';
import type { FieldError } from '../../text/field-error.js';
import type { BindSettings } from '../binding.js';
import { ormOf } from '../copy/orms.js';
import type { FieldState, ListState, MapState, ObjectState } from '../field-state.js';
import type { BoundForm } from '../form.js';
import type { PendingLookups } from '../pending-lookups.js';
import { askCheck, requestKey } from '../remote-check.js';
import { rowPath } from '../state-paths.js';
import { joinMiddlewareErrors } from './chain.js';
import { checkRules } from './field-rules.js';
import { runSchema, runValidateMethod } from './model-checks.js';
import { checkUnique } from './unique.js';
import type { Strictness, Validation } from './validation.js';

const NOTICES = /^(listChanged|fileLapsed|fileSize|conflict)/;

/** How strictly each top-level field is validated. */
export type Scope = (field: CompiledField) => Strictness;

function checkModel(validation: Validation, state: ObjectState, path: string, only: Only): void {
  const { schemas } = validation.environment.models.modelOf(state.compiled, state.value).root;
  for (const each of schemas) validation.waitFor(path, each.schema, () => runSchema(validation, state, path, each));
  const { validate } = state.value as AnyModel;
  if (typeof validate === 'function' && !ormOf(state.value as object)?.validates)
    validation.waitFor(path, validate, () => runValidateMethod(validation, state, path, only));
}

function visitFields(validation: Validation, state: ObjectState, path: string, only: Only, scope?: Scope): void {
  for (let at = 0; at < state.fields.length; at++) {
    const field = state.fields[at];
    if (field === undefined || state.isProvisional(field.compiled.name)) continue;
    const own = memberPath(path, field.compiled.name);
    if (field.changed) validation.form.changed.push(own);
    const strictness = scope !== undefined && path === '' ? scope(field.compiled) : validation.strictness;
    visit(
      strictness === validation.strictness ? validation : { ...validation, strictness },
      field,
      own,
      state,
      only?.get(field.compiled.name),
    );
  }
  if (state.before && validation.strictness === 'all') checkModel(validation, state, path, only);
}

function visitRows(
  validation: Validation,
  list: ListState | MapState,
  path: string,
  owner: ObjectState,
  only: Only,
): void {
  const { form, environment } = validation;
  for (const [at, row] of list.rows?.entries() ?? []) {
    const own = rowPath(list, path, at);
    if (row.state.changed && own !== path) form.changed.push(own);
    if ('keyError' in row && row.keyError && validation.strictness === 'all')
      form.report(memberPath(own, WIRE.key), environment.message((row.keyError as FieldError).key));
    visit(validation, row.state, own, owner, only);
  }
}

function visit(validation: Validation, state: FieldState, path: string, owner: ObjectState, only: Only): void {
  const { strictness } = validation;
  if (strictness === 'all' || (strictness === 'notices' && state.error && NOTICES.test(state.error.key)))
    checkRules(validation, state, path, owner);
  if (state.shape === 'object') visitFields(validation, state, path, only);
  else if (state.shape !== 'scalar') visitRows(validation, state, path, owner, only);
  if (state.shape === 'list' && strictness === 'all') checkUnique(validation, state, path, owner.value as AnyModel);
}

/** Fills in a form's `errors` and `changed`. Gives a promise only when there is something to wait for. */
export function validate(
  form: BoundForm,
  environment: Environment,
  settings: BindSettings,
  pending: PendingLookups,
  strictness: Strictness,
  scope?: Scope,
): Promise<unknown> | undefined {
  const checks: (() => Promise<void>)[] = [];
  let asked: Map<unknown, () => Promise<boolean | string>> | undefined;
  const waitFor: Validation['waitFor'] = (path, callee, check) => {
    const fail = (error: unknown): void => {
      environment.report(error);
      form.report(path, environment.message('checkFailed'));
    };
    if (!pending.isMuted) checks.push(() => pending.throttle.run(callee, check).catch(fail));
  };
  const ask: Validation['ask'] = (request) => {
    const key = requestKey(request);
    let verdict: Promise<boolean | string> | undefined;
    asked ??= new Map();
    if (!asked.has(key)) {
      if (!pending.isMuted) pending.count(1);
      asked.set(key, () => {
        verdict ??= askCheck(request, settings, environment);
        return verdict;
      });
    }
    return asked.get(key) as ReturnType<Validation['ask']>;
  };
  const { root, only } = form.state;
  const { request } = environment.context;
  form.changed.length = 0;
  visitFields({ form, environment, settings, strictness, waitFor, ask }, root, '', only, scope);
  if (request && strictness === 'all' && !scope) joinMiddlewareErrors(form, request);
  return checks.length > 0 ? Promise.all(checks.map((start) => start())) : undefined;
}
