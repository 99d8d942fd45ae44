import { withDeadline } from '../../lookups/deadline.js';
import type { FieldRule, ServerRule } from '../../metadata/fields/compiled-field.js';
import type { AnyModel } from '../../metadata/fields/context.js';
import { entriesOf } from '../../metadata/fields/field-type.js';
import { filesIn } from '../../metadata/fields/lists.js';
import { errorMessage, ruleMessage } from '../../metadata/instances/rule-messages.js';
import type { Rule } from '../../rules/rule.js';
import { passes } from '../../rules/rule.js';
import { toDate } from '../../text/converters/dates.js';
import { compareDecimals, decimalOf } from '../../text/number-text.js';
import { isBlank } from '../../text/text.js';
import { ormOf } from '../copy/orms.js';
import type { FieldState } from '../field-state.js';
import { UNCHECKED } from '../pending-lookups.js';
import { runChain } from './chain.js';
import { hasAcceptedContent } from './file-content.js';
import type { Validation } from './validation.js';

const isServerRule = (rule: FieldRule): rule is FieldRule & ServerRule =>
  rule.kind === 'check' || rule.kind === 'remote' || rule.kind === 'unique' || rule.kind === 'fileContent';

function subjectOf({ compiled, value }: FieldState, rule: FieldRule): unknown {
  if (compiled.isWriteOnly && !compiled.isPassword) return compiled.item ? filesIn(value) : filesIn(value)[0];
  if (rule.kind === 'digits') return decimalOf(value);
  if (compiled.item) return compiled.shape === 'map' ? entriesOf(value) : (value ?? []);
  if (rule.kind !== 'range' || !compiled.dateKind || isBlank(value)) return value;
  // Through its text, so that only the part that is edited counts: the day of a date, the time of a time.
  return toDate(compiled.converter.format(value, { timeZone: 'UTC' }));
}

function keeps(rule: Rule, state: FieldState, container: AnyModel): boolean {
  const decimal = rule.kind === 'range' && state.compiled.numberStyle?.exact ? decimalOf(state.value) : undefined;
  if (rule.kind !== 'range' || decimal === undefined)
    return passes(rule, subjectOf(state, rule), rule.kind === 'compare' ? container[rule.other] : undefined);
  const against = (bound: unknown): number => compareDecimals(decimal, decimalOf(bound) ?? decimal);
  return against(rule.min) >= 0 && against(rule.max) <= 0;
}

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
export function checkRules(validation: Validation, state: FieldState, path: string, container: AnyModel): void {
  const { form, environment } = validation;
  const { compiled, error } = state;
  if (error === UNCHECKED) return;
  if (error) {
    const required = error.key === 'required' && compiled.rules.find(({ kind }) => kind === 'required');
    form.report(
      path,
      required
        ? ruleMessage(required, compiled, container, environment)
        : errorMessage(error, compiled, container, environment),
    );
    return;
  }
  let isSound = true;
  let hasServerRules = false;
  for (const rule of compiled.rules) {
    if (isServerRule(rule)) hasServerRules = true;
    else if (!keeps(rule, state, container)) {
      isSound = false;
      form.report(path, ruleMessage(rule, compiled, container, environment));
      if (rule.kind === 'required') return;
    }
  }
  if (!isSound || !hasServerRules || isBlank(state.value)) return;
  for (const rule of compiled.rules.filter(isServerRule)) runServerRule(validation, rule, state, path, container);
}
