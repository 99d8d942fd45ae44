import { foldText, listLookup } from 'express-editorfor';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const places = listLookup([
  'New York',
  'Yorkton',
  'Zürich',
  'York',
  'Łódź',
  'Saint-Étienne',
  '100% "Wool" (a_b)',
  'East York',
  '東京都',
]);
const labels = (term: string, more = {}) => places.search({ term, ...more }).map(({ label }) => label);

test.each([
  ['zurich', 'Zürich'],
  ['ZÜRICH', 'Zürich'],
  ['Zu\u0308rich', 'Zürich'],
  ['lodz', 'Łódź'],
  ['saint eti', 'Saint-Étienne'],
  ['京', '東京都'],
  ...['%', '_', '"', '('].map((sign) => [sign, '100% "Wool" (a_b)']),
])('%s finds %s', (term, label) => {
  expect(labels(term)).toEqual([label]);
});

test('exact matches come first, then matches at the start, then the order of the list', () => {
  expect(labels('york')).toEqual(['York', 'Yorkton', 'New York', 'East York']);
  expect(labels('york', { offset: 1, limit: 2 })).toEqual(['Yorkton', 'New York']);
  expect(labels('ork')).toEqual([]);
  expect(labels('', { limit: 2 })).toEqual(['New York', 'Yorkton']);
});

test('the index agrees with a plain scan', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'b', 'Á', ' '), maxLength: 6 });
  const agrees = fc.property(fc.array(text, { maxLength: 60 }), text, fc.nat(9), (list, term, offset) => {
    const wanted = foldText(term);
    const rank = (label: string) =>
      [label === wanted, label.startsWith(wanted), label.includes(` ${wanted}`)].indexOf(true);
    const scan = list.map((label, value) => ({ value, label })).filter(({ label }) => rank(foldText(label)) >= 0);
    scan.sort((a, b) => rank(foldText(a.label)) - rank(foldText(b.label)));
    expect(listLookup(list.map((label, value) => ({ value, label }))).search({ term, offset })).toEqual(
      scan.slice(offset, offset + 10),
    );
  });
  fc.assert(agrees, { seed: 1, numRuns: 500 });
});
