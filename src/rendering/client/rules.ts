import type { CompiledField, FieldRule } from '../../metadata/fields/compiled-field.js';
import type { AnyModel } from '../../metadata/fields/context.js';
import { isMultiple } from '../../metadata/fields/lists.js';
import { errorMessage, ruleMessage } from '../../metadata/instances/rule-messages.js';
import { isPicked } from '../../metadata/instances/value-text.js';
import type { ClientCondition, ClientRule, RemoteCheck } from '../../rules/browser-data.js';
import type { Bound, Rule } from '../../rules/rule.js';
import { notANumber, symbolsFor } from '../../text/converters/numbers.js';
import type { FieldError } from '../../text/field-error.js';
import { decimalOf, type NumberSymbols, shift } from '../../text/number-text.js';
import type { BoundField } from '../fields/bound-field.js';
import { clientConditions } from './conditions.js';
import { controlBeside, siblingName } from './sibling-names.js';

// The browser must never be stricter than the server. So a rule that it cannot judge exactly is not sent.

type Judged = Rule | RemoteCheck | undefined;

const isText = (compiled: CompiledField): boolean =>
  compiled.type === String && !compiled.binder && !compiled.dateKind && !compiled.isColor && !compiled.numberStyle;

function symbolsOf({ compiled, page }: BoundField): NumberSymbols | undefined {
  return (
    compiled.numberStyle &&
    (isPicked(compiled) ? { decimal: '.', group: ',' } : symbolsFor(compiled.numberStyle, page.environment.culture))
  );
}

function remoteOf(rule: FieldRule & { kind: 'remote' }, field: BoundField): Judged {
  const isSimple = (compiled: CompiledField): boolean =>
    isText(compiled) ||
    ((compiled.type === Number || compiled.type === Boolean) && !compiled.binder && !compiled.isPercent);
  const others: RemoteCheck['with'] = {};
  for (const name of rule.with) {
    const control = controlBeside(field, name);
    const value = (field.scope.container as AnyModel)[name] ?? null;
    const isJson = value === null || ['string', 'number', 'boolean'].includes(typeof value);
    if (control ? !isSimple(control.compiled) || control.keepsStored : !isJson) return undefined;
    others[name] = control
      ? {
          name: siblingName(control),
          symbols: symbolsOf(control),
          boolean: control.compiled.type === Boolean || undefined,
        }
      : { value };
  }
  const isAsked = isSimple(field.compiled) && field.compiled.type !== Boolean;
  return isAsked ? { kind: 'remote', url: field.page.host.endpoint('checks', rule.name), with: others } : undefined;
}

function judged(rule: FieldRule, field: BoundField): Judged {
  const { compiled, page } = field;
  const { message: _, isDerived: __, ...data } = rule;
  if (data.kind === 'required') return field.scope.isInOptional || field.keepsStored ? undefined : data;
  if (data.kind === 'mustBeTrue') return field.scope.isInOptional ? undefined : data;
  if (data.kind === 'fileType' || data.kind === 'fileSize') return data;
  if (
    data.kind === 'check' ||
    data.kind === 'unique' ||
    data.kind === 'fileContent' ||
    compiled.binder ||
    compiled.suggestions?.freeText === false
  )
    return undefined;
  if (compiled.item)
    return data.kind === 'length' && compiled.choices && isMultiple(compiled) && !field.scope.isInOptional
      ? data
      : undefined;
  if (data.kind === 'remote') return remoteOf(data, field);
  if (data.kind === 'compare') {
    const other = controlBeside(field, data.other);
    const isComparable =
      other && isText(compiled) && isText(other.compiled) && !field.keepsStored && !other.keepsStored;
    return isComparable ? { kind: 'compare', other: siblingName(other) } : undefined;
  }
  if (data.kind === 'range') {
    const bound = (value: Bound | undefined): Bound | undefined =>
      value === undefined
        ? value
        : compiled.dateKind
          ? compiled.converter.format(value, page.environment)
          : Number(compiled.isPercent && !isPicked(compiled) ? shift(decimalOf(value) ?? '', 2) : value);
    return { kind: 'range', min: bound(data.min), max: bound(data.max) };
  }
  if (data.kind === 'digits') return compiled.isPercent ? undefined : data;
  return data.kind === 'integer' || isText(compiled) ? data : undefined;
}

/** The rules of a field that hold always, and those that hold under a condition that the script can follow. */
function candidates(field: BoundField): { rule: FieldRule; when?: ClientCondition[] }[] {
  const { declared, compiled } = field;
  if (declared.clauses.length === 0 || field.row) {
    return [...compiled.rules, ...(compiled.item?.type === File ? compiled.item.rules : [])].map((rule) => ({ rule }));
  }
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

function readingOf(field: BoundField): ClientRule[] {
  const { compiled } = field;
  const { environment } = field.page;
  const message = (error: unknown): string =>
    errorMessage(error as FieldError, compiled, field.scope.container, environment);
  const symbols = symbolsOf(field);
  if (compiled.suggestions?.freeText === false) return [];
  if (compiled.numberStyle && symbols)
    return [{ kind: 'number', symbols, message: message(notANumber(compiled.numberStyle, environment.culture)) }];
  return compiled.dateKind ? [{ kind: 'date', message: message(compiled.converter.parse('', environment)) }] : [];
}

/** The rules that the script applies to a field's control, each with its finished message. */
export function clientRules(field: BoundField): ClientRule[] {
  if (field.mayHide === 'server') return [];
  const rules = candidates(field).flatMap(({ rule, when }) => {
    const data = rule.isDerived && field.compiled.breaksDerivedRule ? undefined : judged(rule, field);
    const message = data && ruleMessage(rule, field.compiled, field.scope.container, field.page.environment);
    return data ? [{ ...data, message: message as string, ...(when?.length && { when }) }] : [];
  });
  return [...readingOf(field), ...rules];
}
