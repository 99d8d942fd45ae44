import { withDeadline } from '../../deadline.js';
import type { FieldRule, ServerRule } from '../../metadata/fields/compiled-field.js';
import type { AnyModel } from '../../metadata/fields/context.js';
import { errorMessage, ruleMessage } from '../../metadata/instances/rule-messages.js';
import { rulesOf } from '../../metadata/instances/rule-tests.js';
import { isBlank } from '../../text/text.js';
import { ormOf } from '../copy/orms.js';
import type { FieldState, ObjectState } from '../field-state.js';
import { UNCHECKED } from '../pending-lookups.js';
import { runChain } from './chain.js';
import { hasAcceptedContent } from './file-content.js';
import type { Validation } from './validation.js';

function runServerRule(
  validation: Validation,
  rule: FieldRule & ServerRule,
  state: FieldState,
  path: string,
  container: AnyModel,
): void {
  const { environment, settings, form } = validation;
  const { compiled, value } = state;
  const fail = (message: string | undefined): void =>
    form.report(path, message ?? ruleMessage(rule, compiled, container, environment));
  if (rule.kind === 'unique') return;
  if (rule.kind === 'fileContent') {
    if (state.changed)
      validation.waitFor(path, rule, async () =>
        (await hasAcceptedContent(value as File, rule.accept)) ? undefined : fail(undefined),
      );
    return;
  }
  if (rule.kind === 'remote') {
    const values = Object.fromEntries(rule.with.map((name) => [name, container[name]]));
    const ask = validation.ask({ name: rule.name, value, values });
    validation.waitFor(path, settings.checks[rule.name], async () => {
      const verdict = await ask();
      if (verdict !== true) fail(verdict || undefined);
    });
    return;
  }
  const run = (): ReturnType<typeof runChain> =>
    runChain(
      rule.build,
      compiled.name,
      { ...container, ...ormOf(container)?.valuesOf(container), [compiled.name]: value },
      environment.context.request,
    );
  validation.waitFor(path, rule.build, async () => {
    const what = `The Check of ${compiled.containerType.name}.${compiled.name}`;
    for (const message of await withDeadline(what, settings.timeout, run))
      fail(message && (environment.translate?.(message) ?? message));
  });
}

/** Reports why an entry did not bind, or else the rules it breaks. Slow checks run only on what passed the others. */
export function checkRules(validation: Validation, state: FieldState, path: string, owner: ObjectState): void {
  const { form, environment } = validation;
  const container = owner.value as AnyModel;
  const { compiled, error } = state;
  if (error === UNCHECKED) return;
  if (error !== undefined) {
    const required = error.key === 'required' && compiled.rules.find(({ kind }) => kind === 'required');
    form.report(
      path,
      required
        ? ruleMessage(required, compiled, container, environment)
        : errorMessage(error, compiled, container, environment),
    );
    return;
  }
  const { tests, serverRules } = rulesOf(compiled);
  let isSound = true;
  for (let at = 0; at < tests.length; at++) {
    const { rule, keeps } = tests[at] as (typeof tests)[number];
    if (keeps(state.value, container)) continue;
    if (rule.isDerived && !state.isTouched && compiled.isStored?.(owner.before as object)) continue;
    isSound = false;
    form.report(path, ruleMessage(rule, compiled, container, environment));
    if (rule.kind === 'required') return;
  }
  if (!isSound || serverRules.length === 0 || isBlank(state.value)) return;
  for (const rule of serverRules) runServerRule(validation, rule, state, path, container);
}
