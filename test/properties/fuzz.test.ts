import { createForms, DataType, DisplayFormat, Field, RequestError } from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import fc from 'fast-check';
import { afterEach, expect, test } from 'vitest';
import { countries, dom, editor, make, outcome, single } from '../support/html.js';
import { anyInstance, anyRegion } from './models.js';

const forms = createForms({ lookups: { countries }, cache: true, onError: (error) => faults.push(error) });
const faults: unknown[] = [];
const runs = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 400) };
const prototypes = () =>
  [Object, Array, Function, String, Map].map(({ prototype }) => Reflect.ownKeys(prototype).length);
const pristine = prototypes();

afterEach(() => expect([prototypes(), faults]).toEqual([pristine, []]));

const word = fc.constantFrom(
  'f0',
  'f1',
  'F2',
  '0',
  '1',
  'n1',
  '99999999999',
  '-1',
  '',
  'index',
  'Key',
  'Value',
  'label',
  'choice',
  '$type',
  '$add',
  '$remove',
  '$up',
  '$down',
  '$shown',
  '$plain',
  '$again',
  '__proto__',
  'constructor',
  'prototype',
  'length',
);
const key = fc
  .tuple(
    fc.constantFrom('f0', 'f1', 'f2', '__proto__', ''),
    fc.array(fc.tuple(fc.constantFrom('.%', '[%]', '[%', '%]'), word), { maxLength: 5 }),
  )
  .map(([start, parts]) => start + parts.map(([shape, name]) => shape.replace('%', () => name)).join(''));
const value = fc.oneof(word, fc.constantFrom('a', 'b', 'true', 'CH', 's', '2024-01-01'), fc.string({ unit: 'binary' }));
const json = fc.letrec((tie) => ({
  any: fc.oneof(
    { maxDepth: 5 },
    value,
    fc.jsonValue({ maxDepth: 0 }),
    fc.array(tie('any'), { maxLength: 3 }),
    tie('object'),
  ),
  object: fc
    .array(fc.tuple(fc.oneof(word, fc.constantFrom('f0', 'f1')), tie('any')), { maxLength: 4 })
    .map(Object.fromEntries),
})).object as fc.Arbitrary<object>;

const objectsIn = (value: unknown): unknown[] =>
  typeof value === 'object' && value !== null ? [value, ...Object.values(value).flatMap(objectsIn)] : [];

/** Binds, and draws the result. Only a form or a stated refusal may come out, and it shares nothing with the stored instance, which stays as it is. */
async function survive(stored: object, source: string | object) {
  const before = fc.stringify(stored);
  const form = await forms.bind(stored, source).catch((error) => error);
  expect(fc.stringify(stored)).toBe(before);
  if (form instanceof Error) return expect(form).toBeInstanceOf(RequestError);
  const own = new Set(objectsIn(stored));
  expect(objectsIn(form.model).filter((each) => own.has(each))).toEqual([]);
  expect(Object.getPrototypeOf(form.model)).toBe(Object.getPrototypeOf(stored));
  const html = await forms.html(form);
  expect(dom(html.validationSummary()).$$('li')).toHaveLength(Object.values(form.errors).flat().length);
  expect(String(html.editorForModel())).not.toContain('[object Object]');
}

test('the binder survives any keys and any JSON', async () => {
  const pairs = fc.array(fc.tuple(key, value), { maxLength: 12 }).map((list) => new URLSearchParams(list).toString());
  const junk = fc.string({ unit: fc.constantFrom('f0', '%', 'E9', '&', '=', '[', ']', '.', '+', '\ud800') });
  await fc.assert(fc.asyncProperty(anyInstance, fc.oneof(pairs, junk, json), survive), runs);
});

test('the binder survives a real form with values changed, dropped and repeated', async () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(3), value, word), { maxLength: 4 });
  const property = fc.asyncProperty(anyInstance, edits, async (stored, list) => {
    const pairs = [...new URLSearchParams(submit(await editor(stored, forms)))];
    for (const [place, how, text, suffix] of list) {
      const at = place % Math.max(pairs.length, 1);
      const name = pairs[at]?.[0] ?? 'f0';
      pairs.splice(
        at,
        how < 2 ? 1 : 0,
        ...(how === 0 ? [] : [[how === 3 ? `${name}.${suffix}` : name, text] as [string, string]]),
      );
    }
    await survive(stored, new URLSearchParams(pairs).toString());
  });
  await fc.assert(property, runs);
});

test('the number and date parsers give a sound value or a message', async () => {
  const pieces = [...'0129.,-+ :/T٣’$e', '2024', '02', '30', 'May', 'pm', 'Z', '0000', '9999'];
  const Models = [
    single(null, Field(Number)),
    single(null, Field(BigInt)),
    ...['Date', 'DateTime', 'Time', 'Month'].map((name) => single(null, Field(Date), DataType(name))),
  ];
  const property = fc.asyncProperty(
    fc.string({ unit: fc.constantFrom(...pieces) }),
    anyRegion,
    async (text, region) => {
      for (const Model of Models) {
        const result = await outcome(Model, text, region);
        expect(Array.isArray(result) ? /^[^{}]+$/.test(result.join()) : Number.isFinite(Number(result))).toBe(true);
      }
    },
  );
  await fc.assert(property, runs);
});

test('any number that an editor shows is read back as the same number', async () => {
  const Models = [single(null, Field(Number)), single(null, Field(Number), DisplayFormat({ currency: 'CHF' }))];
  const property = fc.asyncProperty(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    anyRegion,
    async (x, region) => {
      for (const Model of Models)
        expect(
          await outcome(Model, (await forms.html(make(Model, { x }), undefined, region)).valueFor('x'), region),
        ).toBe(x + 0);
    },
  );
  await fc.assert(property, runs);
});
