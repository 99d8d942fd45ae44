import type { AnyModel, Environment } from '../../metadata/context.js';
import type { Only } from '../../metadata/only.js';
import { memberPath, WIRE } from '../../metadata/paths.js';
import type { BindSettings } from '../binding.js';
import type { Entry } from '../entry.js';
import { childPath } from '../entry-paths.js';
import type { BoundForm } from '../form.js';
import { joinMiddlewareErrors } from './chain.js';
import { checkRules } from './field-rules.js';
import { runSchema, runValidateMethod } from './model-checks.js';
import type { Validation } from './validation.js';

function checkModel(validation: Validation, entry: Entry, path: string, only: Only): void {
  const { schemas } = validation.environment.models.modelOf(entry.plan, entry.value).root;
  for (const schema of schemas) validation.waitFor(path, runSchema(validation, entry, path, schema));
  if (typeof (entry.value as AnyModel).validate === 'function')
    validation.waitFor(path, runValidateMethod(validation, entry, path, only));
}

function visit(validation: Validation, entry: Entry, path: string, holder: AnyModel, only: Only): void {
  const { form, environment } = validation;
  const { isDraft } = form.state;
  if (!isDraft) {
    if (entry.keyRefusal) form.report(memberPath(path, WIRE.key), environment.say(entry.keyRefusal.key));
    checkRules(validation, entry, path, holder);
  }
  const { children, before } = entry;
  if (!children) return;
  for (let at = 0; at < children.length; at++) {
    const child = children[at];
    if (!child) continue;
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
): Promise<unknown> | undefined {
  const running: Promise<void>[] = [];
  const waitFor = (path: string, check: Promise<void>): void => {
    const fail = (error: unknown): void => {
      environment.report(error);
      form.report(path, environment.say('checkFailed'));
    };
    running.push(check.catch(fail));
  };
  const { root, only, isDraft } = form.state;
  visit({ form, environment, settings, waitFor }, root, '', root.value as AnyModel, only);
  if (environment.context.request && !isDraft) joinMiddlewareErrors(form, environment.context.request);
  return running.length > 0 ? Promise.all(running) : undefined;
}
