import {
  Compare,
  CreditCard,
  DataType,
  Email,
  Field,
  Integer,
  Length,
  Pattern,
  Phone,
  Range,
  Required,
  Url,
} from 'express-editorfor';
import { expect, test } from 'vitest';
import { forms, outcome, single } from '../support/html.js';

test.each([
  ['Length', single('', Length({ min: 2, max: 3 })), ['ab', 'abc'], ['a', 'abcd'], 'Enter 2 to 3 characters'],
  [
    'Range',
    single(undefined, Field(Number), Range({ min: -1, max: 1.5 })),
    ['-1', '1.5'],
    ['-2', '1.6'],
    'Enter a value from -1 to 1.5',
  ],
  [
    'Range of BigInt',
    single(undefined, Field(BigInt), Range({ max: 9007199254740992n })),
    ['9007199254740992'],
    ['9007199254740993'],
    'Enter 9,007,199,254,740,992 or less',
  ],
  [
    'Range of dates',
    single('', DataType('Date'), Range({ min: '2020-01-01' })),
    ['2020-01-01'],
    ['2019-12-31'],
    'Enter Jan 1, 2020 or later',
  ],
  ['Integer', single(undefined, Integer()), ['3', '-3', '3.0'], ['3.5', 'x'], 'Enter a whole number, like 1,234'],
  ['Pattern', single('', Pattern(/^[a-z]+$/gi)), ['ABC', 'ABC', 'abc'], ['a1'], 'Enter this in the format asked for'],
  [
    'Email',
    single('', Email()),
    ["o'neil+x@mail.example.org"],
    ['a@b', 'a b@c.org', 'é@c.org'],
    'Enter an e-mail address, like name@example.com',
  ],
  [
    'Url',
    single('', Url()),
    ['https://example.com/a?b', 'http://intranet'],
    ['example.com', 'javascript:alert(1)'],
    'Enter a web address, like https://example.com',
  ],
  [
    'Phone',
    single('', Phone()),
    ['+41 (0)44 123 45 67', '202-555-0143 x12', '202\u2011555\u20110143'],
    ['12', 'call me'],
    'Enter a phone number, like +1 202 555 0143',
  ],
  [
    'CreditCard',
    single('', CreditCard()),
    ['4111 1111 1111 1111'],
    ['4111 1111 1111 1112'],
    'Enter the number as it is on the card',
  ],
])('%s passes blank and what is right, and says what to do about the rest', async (_, Model, right, wrong, message) => {
  for (const text of ['', ...right]) expect(await outcome(Model, text), text).not.toBeInstanceOf(Array);
  for (const text of wrong) expect(await outcome(Model, text), text).toEqual([message]);
});

test('Required refuses white space, and alone speaks of a blank', async () => {
  expect(await outcome(single('', Length({ min: 2 }), Required()), ' \t')).toEqual(['Fill in this field']);
});

test('Compare does not pass blank', async () => {
  class Pair {
    @Field() first = '';
    @Compare('first') second = '';
  }
  expect((await forms.bind(Pair, 'first=a&second=')).errors).toEqual({ second: ['Enter the same as in “First”'] });
  expect((await forms.bind(Pair, 'first=a&second=a')).isValid).toBe(true);
});

test("a message of your own may hold the label and the rule's values", async () => {
  expect(await outcome(single('', Length({ max: 1, message: '{label}: {max} at most, {x}' })), 'ab')).toEqual([
    'X: 1 at most, {x}',
  ]);
});

// A parser that backtracks would need hours for these, and so would fail by the suite's own time-out.
test.each(['1', 'a', ' ', '1,', '1.', 'a@', '-', '(', '\u0301', '\r', '%', '1:'])(
  'a million of "%s" get an answer from every rule and parser',
  async (unit) => {
    const text = `1${unit.repeat(1_000_000 / unit.length)}!`;
    const kinds = ['Date', 'DateTime', 'Time', 'Month', 'Color'].map(DataType);
    for (const decorator of [
      Email(),
      Url(),
      Phone(),
      CreditCard(),
      Field(Number),
      Field(BigInt),
      Field(Boolean),
      ...kinds,
    ]) {
      expect(await outcome(single('', decorator), text)).toHaveLength(1);
    }
  },
);
