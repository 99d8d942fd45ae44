import type { AnyModel, Environment } from '../../metadata/context.js';
import { memberPath, WIRE } from '../../metadata/paths.js';
import type { Only } from '../../offer/only.js';
import type { BindSettings } from '../binding.js';
import { ormOf } from '../copy/orms.js';
import type { Entry } from '../entry.js';
import { childPath } from '../entry-paths.js';
import type { BoundForm } from '../form.js';
import type { Questions } from '../questions.js';
import { askCheck, questionKey } from '../remote-check.js';
import { joinMiddlewareErrors } from './chain.js';
import { checkRules } from './field-rules.js';
import { runSchema, runValidateMethod } from './model-checks.js';
import type { Validation } from './validation.js';

function checkModel(validation: Validation, entry: Entry, path: string, only: Only): void {
  const { schemas } = validation.environment.models.modelOf(entry.plan, entry.value).root;
  for (const schema of schemas) validation.waitFor(path, schema, () => runSchema(validation, entry, path, schema));
  const { validate } = entry.value as AnyModel;
  if (typeof validate === 'function' && !ormOf(entry.value as object))
    validation.waitFor(path, validate, () => runValidateMethod(validation, entry, path, only));
}

function visit(validation: Validation, entry: Entry, path: string, holder: AnyModel, only: Only): void {
  const { form, environment } = validation;
  const { isDraft } = form.state;
  if (!isDraft) {
    if (entry.keyRefusal) form.report(memberPath(path, WIRE.key), environment.say(entry.keyRefusal.key));
    checkRules(validation, entry, path, holder);
  } else if (entry.refusal?.key === 'listChanged') checkRules(validation, entry, path, holder);
  const { children, before } = entry;
  if (!children) return;
  for (let at = 0; at < children.length; at++) {
    const child = children[at];
    if (!child || child.isProvisional) continue;
    const own = childPath(entry, path, child, at);
    if (child.changed && !entry.isOneControl) form.changed.push(own);
    visit(
      validation,
      child,
      own,
      before ? (entry.value as AnyModel) : holder,
      before ? only?.get(child.plan.name) : only,
    );
  }
  if (before && !isDraft) checkModel(validation, entry, path, only);
}

/** Fills in a form's `errors` and `changed`. Gives a promise only when there is something to wait for. */
export function validate(
  form: BoundForm,
  environment: Environment,
  settings: BindSettings,
  questions: Questions,
): Promise<unknown> | undefined {
  const checks: (() => Promise<void>)[] = [];
  let asked: Map<unknown, () => Promise<boolean | string>> | undefined;
  const waitFor: Validation['waitFor'] = (path, callee, check) => {
    const fail = (error: unknown): void => {
      environment.report(error);
      form.report(path, environment.say('checkFailed'));
    };
    if (!questions.isMuted) checks.push(() => questions.throttle.run(callee, check).catch(fail));
  };
  const ask: Validation['ask'] = (question) => {
    const key = questionKey(question);
    let verdict: Promise<boolean | string> | undefined;
    asked ??= new Map();
    if (!asked.has(key)) {
      if (!questions.isMuted) questions.count(1);
      asked.set(key, () => {
        verdict ??= askCheck(question, settings, environment);
        return verdict;
      });
    }
    return asked.get(key) as ReturnType<Validation['ask']>;
  };
  const { root, only, isDraft } = form.state;
  visit({ form, environment, settings, waitFor, ask }, root, '', root.value as AnyModel, only);
  if (environment.context.request && !isDraft) joinMiddlewareErrors(form, environment.context.request);
  return checks.length > 0 ? Promise.all(checks.map((start) => start())) : undefined;
}
