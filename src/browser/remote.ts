import type { RemoteCheck } from '../rules/browser-data.js';
import { readDecimal } from '../text/number-text.js';
import { isBlank } from '../text/text.js';
import { scopeOf } from './dom.js';
import { read, rulesOf, type Unit } from './judge.js';
import { valuesOf } from './values.js';

interface Question {
  key: string;
  answer: Promise<void>;
  /** Set once it is answered. A check that could not be asked gives none: the server will ask again. */
  messages?: string[];
}

const TIMEOUT = 8000;
const pending = new WeakMap<Unit, Question>();

function otherValue(source: RemoteCheck['with'][string], scope: Element): unknown {
  if ('value' in source) return source.value;
  const text = valuesOf(scope, source.name)?.[0] ?? '';
  if (source.symbols) return Number(readDecimal(text, source.symbols));
  return source.boolean ? text === 'true' : text;
}

function requestsOf(unit: Unit): { url: string; body: string; message: string }[] {
  const rules = rulesOf(unit);
  const { value } = read(unit, rules);
  return rules.flatMap((rule) => {
    if (rule.kind !== 'remote' || isBlank(value)) return [];
    const others = Object.entries(rule.with).map(([name, source]) => [name, otherValue(source, scopeOf(unit))]);
    return { ...rule, body: JSON.stringify({ value, with: Object.fromEntries(others) }) };
  });
}

function current(unit: Unit): Question | undefined {
  const request = pending.get(unit);
  return request?.key === JSON.stringify(requestsOf(unit)) ? request : undefined;
}

/** What the server has said of the value that a unit holds now. */
export const remoteMessages = (unit: Unit): string[] => current(unit)?.messages ?? [];

/** Asks a unit's checks, unless they have passed this value. Gives a promise when there is something to wait for. */
export function askRemote(unit: Unit): Promise<void> | undefined {
  const requests = requestsOf(unit);
  const known = current(unit);
  if (requests.length === 0 || known?.messages?.length === 0) return undefined;
  if (known && !known.messages) return known.answer;
  const headers = { 'Content-Type': 'application/json', 'X-CSRF-Token': valuesOf(scopeOf(unit), '_csrf')?.[0] ?? '' };
  const answers = requests.map(({ url, body, message }) =>
    fetch(url, { method: 'POST', headers, body, signal: AbortSignal.timeout(TIMEOUT) })
      .then((response) => response.json())
      .then((verdict) => (verdict.valid === false ? [verdict.message ?? message] : []))
      .catch(() => []),
  );
  const request: Question = {
    key: JSON.stringify(requests),
    answer: Promise.all(answers).then((messages) => {
      request.messages = messages.flat();
    }),
  };
  pending.set(unit, request);
  return request.answer;
}
