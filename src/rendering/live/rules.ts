import type { AnyModel } from '../../metadata/context.js';
import type { FieldPlan, FieldRule } from '../../metadata/field.js';
import { isMultiple } from '../../metadata/rows.js';
import { refusalMessage, ruleMessage } from '../../metadata/rule-messages.js';
import { isPicked, isWriteOnly } from '../../metadata/value-text.js';
import type { BrowserRule, LiveTest, RemoteCheck } from '../../rules/browser-data.js';
import { notANumber, symbolsFor } from '../../rules/converters/numbers.js';
import type { NumberSymbols } from '../../rules/number-text.js';
import type { Refusal } from '../../rules/refusal.js';
import type { Bound, Rule } from '../../rules/rule.js';
import { isBlank } from '../../rules/text.js';
import type { Place } from '../places/place.js';
import { controlBeside, liveTests } from './conditions.js';

// The browser must never be stricter than the server. So a rule that it cannot judge exactly is not sent.

type Judged = Rule | RemoteCheck | undefined;

const isText = (plan: FieldPlan): boolean => plan.type === String && !plan.binder && !plan.dateKind && !plan.isColor;

/** A password or a file that is left blank keeps its stored value. */
export function keepsStored({ plan, original }: Place): boolean {
  return isWriteOnly(plan) && [original].flat().some((each) => !isBlank(each));
}

function symbolsOf({ plan, page }: Place): NumberSymbols | undefined {
  return (
    plan.numberStyle &&
    (isPicked(plan) ? { decimal: '.', group: ',' } : symbolsFor(plan.numberStyle, page.environment.culture))
  );
}

function remoteOf(rule: FieldRule & { kind: 'remote' }, place: Place): Judged {
  const isSimple = (plan: FieldPlan): boolean =>
    isText(plan) || ((plan.type === Number || plan.type === Boolean) && !plan.binder);
  const others: RemoteCheck['with'] = {};
  for (const name of rule.with) {
    const control = controlBeside(place, name);
    const value = (place.holder as AnyModel)[name] ?? null;
    const isJson = value === null || ['string', 'number', 'boolean'].includes(typeof value);
    if (control ? !isSimple(control.plan) || keepsStored(control) : !isJson) return undefined;
    others[name] = control
      ? { name: control.name, symbols: symbolsOf(control), boolean: control.plan.type === Boolean || undefined }
      : { value };
  }
  const isAsked = isSimple(place.plan) && place.plan.type !== Boolean;
  return isAsked ? { kind: 'remote', url: place.page.host.endpoint('checks', rule.name), with: others } : undefined;
}

function judged(rule: FieldRule, place: Place): Judged {
  const { plan, page } = place;
  const { message: _, ...data } = rule;
  if (data.kind === 'required') return place.isInOptional || keepsStored(place) ? undefined : data;
  if (data.kind === 'mustBeTrue') return place.isInOptional ? undefined : data;
  if (data.kind === 'fileType' || data.kind === 'fileSize') return data;
  if (data.kind === 'check' || plan.binder || plan.suggestions?.freeText === false) return undefined;
  if (plan.item)
    return data.kind === 'length' && plan.choices && isMultiple(plan) && !place.isInOptional ? data : undefined;
  if (data.kind === 'remote') return remoteOf(data, place);
  if (data.kind === 'compare') {
    const other = controlBeside(place, data.other);
    const isComparable = other && isText(plan) && isText(other.plan) && !keepsStored(place) && !keepsStored(other);
    return isComparable ? { kind: 'compare', other: other.name } : undefined;
  }
  if (data.kind === 'range') {
    const bound = (value: Bound | undefined): Bound | undefined =>
      value === undefined ? value : plan.dateKind ? plan.converter.format(value, page.environment) : Number(value);
    return { kind: 'range', min: bound(data.min), max: bound(data.max) };
  }
  return data.kind === 'integer' || isText(plan) ? data : undefined;
}

/** The rules of a field that hold always, and those that hold under a condition that the script can follow. */
function candidates(place: Place): { rule: FieldRule; when?: LiveTest[] }[] {
  const { declared, plan } = place;
  if (declared.clauses.length === 0 || place.row) {
    return [...plan.rules, ...(plan.item?.type === File ? plan.item.rules : [])].map((rule) => ({ rule }));
  }
  const clausesWith = (kind: string): number =>
    declared.clauses.filter(({ rules }) => rules.some((rule) => rule.kind === kind)).length;
  const always = declared.rules
    .filter(({ kind }) => kind === 'required' || clausesWith(kind) === 0)
    .map((rule) => ({ rule }));
  const sometimes = declared.clauses.flatMap(({ conditions, rules }) => {
    const when = rules.length > 0 ? liveTests(place, conditions) : 'never';
    if (typeof when === 'string') return [];
    return rules.filter(({ kind }) => kind === 'required' || clausesWith(kind) === 1).map((rule) => ({ rule, when }));
  });
  return [...sometimes, ...always].sort(
    (a, b) => Number(b.rule.kind === 'required') - Number(a.rule.kind === 'required'),
  );
}

function readingOf(place: Place): BrowserRule[] {
  const { plan, holder } = place;
  const { environment } = place.page;
  const say = (refusal: unknown): string => refusalMessage(refusal as Refusal, plan, holder, environment);
  const symbols = symbolsOf(place);
  if (plan.suggestions?.freeText === false) return [];
  if (plan.numberStyle && symbols)
    return [{ kind: 'number', symbols, message: say(notANumber(plan.numberStyle, environment.culture)) }];
  return plan.dateKind ? [{ kind: 'date', message: say(plan.converter.parse('', environment)) }] : [];
}

/** The rules that the script applies to a field's control, each with its finished message. */
export function browserRules(place: Place): BrowserRule[] {
  if (place.isLocked || place.mayHide === 'unknown') return [];
  const rules = candidates(place).flatMap(({ rule, when }) => {
    const data = judged(rule, place);
    const message = data && ruleMessage(rule, place.plan, place.holder, place.page.environment);
    return data ? [{ ...data, message: message as string, ...(when?.length && { when }) }] : [];
  });
  return [...readingOf(place), ...rules];
}
