import type { CompiledField, FieldRule } from '../../metadata/fields/compiled-field.js';
import type { AnyModel } from '../../metadata/fields/context.js';
import { isChoiceLookup } from '../../metadata/fields/field-options.js';
import { ruleMessage } from '../../metadata/instances/rule-messages.js';
import type { ClientCondition, ClientRule, RemoteCheck } from '../../rules/browser-data.js';
import type { Rule } from '../../rules/rule.js';
import type { ControlFacts } from '../common/control-facts.js';
import { modelAttributes } from '../common/model-attributes.js';
import { isOpaque, isText, ownRule, rulesOf, symbolsOf } from '../common/own-rules.js';
import type { BoundField } from '../fields/bound-field.js';
import type { Attributes } from '../markup/attributes.js';
import { clientConditions } from './conditions.js';
import { controlBeside, isWithheld, parentSources } from './siblings.js';

// The browser's rules where they depend on the instance: on the fields beside this one, or on a function's text.

function remoteOf(rule: FieldRule & { kind: 'remote' }, field: BoundField): RemoteCheck | undefined {
  const isSimple = (compiled: CompiledField): boolean =>
    isText(compiled) ||
    ((compiled.type === Number || compiled.type === Boolean) && !compiled.binder && !compiled.isPercent);
  const others: RemoteCheck['with'] = {};
  for (const name of rule.with) {
    if (isWithheld(field.scope.owner?.named(name))) return undefined;
    const control = controlBeside(field, name);
    const value = (field.scope.container as AnyModel)[name] ?? null;
    const isJson = value === null || ['string', 'number', 'boolean'].includes(typeof value);
    if (control ? !isSimple(control.compiled) || control.keepsStored : !isJson) return undefined;
    others[name] = control
      ? {
          name: control.name,
          symbols: symbolsOf(control.compiled, field.page.environment.culture),
          boolean: control.compiled.type === Boolean || undefined,
        }
      : { value };
  }
  const isAsked = isSimple(field.compiled) && field.compiled.type !== Boolean;
  return isAsked ? { kind: 'remote', url: field.page.host.endpoint('checks', rule.name), with: others } : undefined;
}

function compareOf(name: string, field: BoundField): Rule | undefined {
  const other = controlBeside(field, name);
  const isComparable =
    other && isText(field.compiled) && isText(other.compiled) && !field.keepsStored && !other.keepsStored;
  return isComparable ? { kind: 'compare', other: other.name } : undefined;
}

function clientRule(rule: FieldRule, field: BoundField, facts: ControlFacts): ClientRule | undefined {
  const {
    compiled,
    scope: { container },
    page: { environment },
  } = field;
  if (rule.kind !== 'remote' && rule.kind !== 'compare')
    return ownRule(rule, { compiled, container, environment }, facts);
  if (compiled.item || isOpaque(compiled)) return undefined;
  const data = rule.kind === 'remote' ? remoteOf(rule, field) : compareOf(rule.other, field);
  return data && { ...data, message: ruleMessage(rule, compiled, container, environment) };
}

export const hasConditionalRules = ({ declared, row }: BoundField): boolean =>
  row === undefined && declared.clauses.length > 0 && declared.clauses.some(({ rules }) => rules.length > 0);

/** The rules of a field that hold always, and those that hold under a condition that the script can follow. */
function candidates(field: BoundField): { rule: FieldRule; when?: ClientCondition[] }[] {
  const { declared, compiled } = field;
  if (!hasConditionalRules(field)) return rulesOf(compiled).map((rule) => ({ rule }));
  const clausesWith = (kind: string): number =>
    declared.clauses.filter(({ rules }) => rules.some((rule) => rule.kind === kind)).length;
  const always = declared.rules
    .filter(({ kind }) => kind === 'required' || clausesWith(kind) === 0)
    .map((rule) => ({ rule }));
  const sometimes = declared.clauses.flatMap(({ tests, rules }) => {
    const when = rules.length > 0 && clientConditions(field, tests);
    if (!when) return [];
    return rules.filter(({ kind }) => kind === 'required' || clausesWith(kind) === 1).map((rule) => ({ rule, when }));
  });
  return [...sometimes, ...always].sort(
    (a, b) => Number(b.rule.kind === 'required') - Number(a.rule.kind === 'required'),
  );
}

/** What the script needs to fetch a select's options again when a field that they depend on changes. */
function reloadSettings(field: BoundField): string | undefined {
  const { choices } = field.compiled;
  if (!isChoiceLookup(choices) || choices.dependsOn.length === 0) return undefined;
  return JSON.stringify({ url: field.page.host.endpoint('lookups', choices.lookup), parents: parentSources(field) });
}

/** A control's attributes, worked out for one instance. */
export function instanceAttributes(field: BoundField, facts: ControlFacts): Attributes {
  const {
    compiled,
    scope: { container },
    page: { environment, classes },
  } = field;
  const rules = (facts.isLocked ? [] : candidates(field)).flatMap(({ rule, when }) => {
    const data = clientRule(rule, field, facts);
    return data && when?.length ? { ...data, when } : (data ?? []);
  });
  return modelAttributes({ compiled, container, environment }, facts, classes, {
    rules,
    reload: reloadSettings(field),
  });
}
