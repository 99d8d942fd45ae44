import { withDeadline } from '../../lookups/deadline.js';
import type { AnyModel } from '../../metadata/context.js';
import type { FieldRule, ServerRule } from '../../metadata/field.js';
import { entriesOf } from '../../metadata/field-type.js';
import { refusalMessage, ruleMessage } from '../../metadata/rule-messages.js';
import { toDate } from '../../rules/converters/dates.js';
import { passes } from '../../rules/rule.js';
import { isBlank } from '../../rules/text.js';
import { ormOf } from '../copy/orms.js';
import type { Entry } from '../entry.js';
import { UNCHECKED } from '../questions.js';
import { runChain } from './chain.js';
import type { Validation } from './validation.js';

const isServerRule = (rule: FieldRule): rule is FieldRule & ServerRule =>
  rule.kind === 'check' || rule.kind === 'remote';

function subjectOf({ plan, value }: Entry, rule: FieldRule): unknown {
  if (plan.item) return plan.shape === 'map' ? entriesOf(value) : (value ?? []);
  if (rule.kind !== 'range' || !plan.dateKind || isBlank(value)) return value;
  // Through its text, so that only the part that is edited counts: the day of a date, the time of a time.
  return toDate(plan.converter.format(value, { timeZone: 'UTC' }));
}

function runServerRule(
  validation: Validation,
  rule: FieldRule & ServerRule,
  entry: Entry,
  path: string,
  holder: AnyModel,
): void {
  const { environment, settings, form } = validation;
  const { plan, value } = entry;
  const fail = (message: string | undefined): void =>
    form.report(path, message ?? ruleMessage(rule, plan, holder, environment));
  if (rule.kind === 'remote') {
    const values = Object.fromEntries(rule.with.map((name) => [name, holder[name]]));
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
      plan.name,
      { ...holder, ...ormOf(holder)?.valuesOf(holder), [plan.name]: value },
      environment.context.request,
    );
  validation.waitFor(path, rule.build, async () => {
    const what = `The Check of ${plan.containerType.name}.${plan.name}`;
    for (const message of await withDeadline(what, settings.timeout, run))
      fail(message && (environment.translate?.(message) ?? message));
  });
}

/** Reports why an entry did not bind, or else the rules it breaks. Slow checks run only on what passed the others. */
export function checkRules(validation: Validation, entry: Entry, path: string, holder: AnyModel): void {
  const { form, environment } = validation;
  const { plan, refusal } = entry;
  if (refusal === UNCHECKED) return;
  if (refusal) {
    const required = refusal.key === 'required' && plan.rules.find(({ kind }) => kind === 'required');
    form.report(
      path,
      required ? ruleMessage(required, plan, holder, environment) : refusalMessage(refusal, plan, holder, environment),
    );
    return;
  }
  let isSound = true;
  let hasServerRules = false;
  for (const rule of plan.rules) {
    if (isServerRule(rule)) hasServerRules = true;
    else if (!passes(rule, subjectOf(entry, rule), rule.kind === 'compare' ? holder[rule.other] : undefined)) {
      isSound = false;
      form.report(path, ruleMessage(rule, plan, holder, environment));
      if (rule.kind === 'required') return;
    }
  }
  if (!isSound || !hasServerRules || isBlank(entry.value)) return;
  for (const rule of plan.rules.filter(isServerRule)) runServerRule(validation, rule, entry, path, holder);
}
