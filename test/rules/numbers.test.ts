import { DataType, DisplayFormat, Field } from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import { expect, test } from 'vitest';
import { display, dom, editor, forms, make, outcome, single } from '../support/html.js';

const Amount = single(null, Field(Number));

test.each([
  ['en', '1,234.5', 1234.5],
  ['en', ' 1234.5 ', 1234.5],
  ['en', '+1234.5', 1234.5],
  ['en', '１２３４.５', 1234.5],
  ['en', '−5', -5],
  ['en', '.5', 0.5],
  ['de', '1.234,5', 1234.5],
  ['fr', '1 234,5', 1234.5],
  ['fr', '1\u00a0234,5', 1234.5],
  ['fr', '1\u202f234,5', 1234.5],
  ['de-CH', "1'234.5", 1234.5],
  ['de-CH', '1’234.5', 1234.5],
  ['en-IN', '1,23,456', 123456],
  ['ar-EG', '١٢٣', 123],
  ['ar-EG', '\u061c-١٬٢٣٤٫٥', -1234.5],
  ['bn', '১২৩', 123],
])('%s reads %j as %d', async (locale, text, value) => {
  expect(await outcome(Amount, text, { locale })).toBe(value);
});

test.each([
  ['en', '46,53', '1,234.5'],
  ['en', '1,5', '1,234.5'],
  ['en', '0,123', '1,234.5'],
  ['en', '1,23,456', '1,234.5'],
  ['en', '1.234,5', '1,234.5'],
  ['en', '1 2', '1,234.5'],
  ['en', '5²', '1,234.5'],
  ['en', '-', '1,234.5'],
  ['de', '1.5', '1.234,5'],
])('%s refuses %j and shows %s', async (locale, text, example) => {
  expect(await outcome(Amount, text, { locale })).toEqual([expect.stringContaining(example)]);
});

test('money may carry its own sign, but no other', async () => {
  const Dollars = single(null, Field(Number), DataType('Currency'), DisplayFormat({ currency: 'USD' }));
  for (const text of ['$1,200.50', 'USD 1200.5', '1200.50 $'])
    expect(await outcome(Dollars, text, { locale: 'en-US' })).toBe(1200.5);
  expect(await outcome(Dollars, '-$5')).toBe(-5);
  expect(await outcome(single(0, DataType('Currency')), '$1,200.50', { locale: 'en-US' })).toBe(1200.5);
  for (const text of ['€5', '1$2']) expect(await outcome(Dollars, text)).toHaveLength(1);
});

test('digits that a Number would lose are an error, and exact in a BigInt', async () => {
  expect(await outcome(Amount, '9007199254740993')).toEqual(['Enter a number with at most 15 digits']);
  expect(await outcome(single(0n, Field()), '9007199254740993')).toBe(9007199254740993n);
});

test('JSON is locale-free', async () => {
  for (const x of [1.5, '1.5', '15e-1']) expect((await forms.bind(Amount, { x }, { locale: 'de' })).model.x).toBe(1.5);
});

test('a display format rounds the display, and never the editor or the stored value', async () => {
  const stored = make(single(0, DisplayFormat({ currency: 'EUR' })), { x: 1234.5678 });
  const page = await editor(stored, forms, { locale: 'de' });
  expect(dom(await display(stored, forms, { locale: 'de' })).texts('dd')).toEqual(['1.234,57 €']);
  expect(dom(page).value('x')).toBe('1.234,5678');
  expect((await forms.bind(stored, submit(page), { locale: 'de' })).model.x).toBe(1234.5678);
});
