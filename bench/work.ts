import { createForms, defineModel, Email, Field, Integer, Length, Range, Required } from 'express-editorfor';

// The form that every contestant handles: 12 required strings, 2 e-mails, 4 integers and 2 booleans.

const named = (stem: string, count: number): string[] =>
  Array.from({ length: count }, (_, at) => `${stem}${'ABCDEFGHIJKL'[at]}`);

export const STRINGS = named('text', 12);
export const EMAILS = named('mail', 2);
export const INTEGERS = named('count', 4);
export const BOOLEANS = named('flag', 2);

export type Values = Record<string, string | number | boolean>;

export function each<Value>(names: string[], make: (name: string, at: number) => Value): Record<string, Value> {
  return Object.fromEntries(names.map((name, at) => [name, make(name, at)]));
}

export class Profile {
  textA = '';
  textB = '';
  textC = '';
  textD = '';
  textE = '';
  textF = '';
  textG = '';
  textH = '';
  textI = '';
  textJ = '';
  textK = '';
  textL = '';
  mailA = '';
  mailB = '';
  countA = 0;
  countB = 0;
  countC = 0;
  countD = 0;
  flagA = false;
  flagB = false;
}

defineModel(Profile, {
  ...each(STRINGS, () => [Required(), Length({ max: 50 })]),
  ...each(EMAILS, () => [Email()]),
  ...each(INTEGERS, () => [Integer(), Range({ min: 0, max: 1000 })]),
  ...each(BOOLEANS, () => [Field()]),
});

export const forms = createForms({ secret: 'benchmark', cache: true });

/** Some texts need escaping and decoding, as real ones do. */
export const SAMPLES: Values[] = Array.from({ length: 64 }, (_, seed) => ({
  ...each(STRINGS, (_name, at) => (at % 6 === 0 ? `Müller & Söhne ${seed}` : `Some text ${seed * at}`)),
  ...each(EMAILS, (name) => `${name}${seed}@example.com`),
  ...each(INTEGERS, (_name, at) => (seed * 37 + at) % 1000),
  ...each(BOOLEANS, (_name, at) => (seed + at) % 2 === 0),
}));

export const PROFILES = SAMPLES.map((values) => Object.assign(new Profile(), values));

/** As a plain checkbox posts: `on`, or nothing. Every contestant reads that. */
export function bodyOf(values: Values): string {
  const pairs = Object.entries(values).filter(([, value]) => value !== false);
  return new URLSearchParams(
    pairs.map(([name, value]): [string, string] => [name, value === true ? 'on' : String(value)]),
  ).toString();
}
