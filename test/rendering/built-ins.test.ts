import {
  Choices,
  DataType,
  Display,
  DisplayFormat,
  Email,
  Field,
  HiddenInput,
  Integer,
  mapOf,
  Pattern,
  Phone,
  Range,
  UIHint,
  Upload,
  Url,
} from 'express-editorfor';
import { expect, test } from 'vitest';
import { display, dom, editor, single } from '../support/html.js';

const moment = new Date('2024-06-01T09:05:00Z');
enum Status {
  OnHold,
  IN_REVIEW,
}

test.each([
  ['String', single('a', Field()), 'input[type=text][value=a]', 'a'],
  ['MultilineText', single('a', DataType('MultilineText')), 'textarea', 'a'],
  ['Password', single('secret', DataType('Password')), 'input[type=password]:not([value])', '••••••••'],
  ['EmailAddress', single('a@b.org', Email()), 'input[type=email]', 'a@b.org'],
  ['Url', single('https://b.org', Url()), 'input[type=url]', 'https://b.org'],
  ['PhoneNumber', single('+1 23456', Phone()), 'input[type=tel]', '+1 23456'],
  ['Number', single(1234.56789, Field()), 'input[type=text][inputmode=decimal][value="1234.56789"]', '1,234.56789'],
  ['Number, whole', single(3, Integer()), 'input[inputmode=numeric]', '3'],
  ['Number, signed', single(3, Range({ min: -5 })), 'input[inputmode=text]', '3'],
  [
    'Currency',
    single(1200.5, DataType('Currency'), DisplayFormat({ currency: 'USD' })),
    'input[value="1,200.50"]',
    '$1,200.50',
  ],
  ['Boolean', single(true, Field()), 'input[type=checkbox][checked]', 'Yes'],
  ['Boolean, nullable', single(null, Field(Boolean), DisplayFormat({ nullText: 'Unknown' })), 'select', 'Unknown'],
  [
    'Date',
    single(moment, Range({ min: '2020-01-01' })),
    'input[type=date][value="2024-06-01"][min="2020-01-01"]',
    'Jun 1, 2024',
  ],
  ['Time', single('09:05', DataType('Time')), 'input[type=time]', '9:05 AM'],
  [
    'DateTime',
    single(moment, DataType('DateTime')),
    'input[type=datetime-local][value="2024-06-01T09:05"]',
    'Jun 1, 2024, 9:05 AM',
  ],
  ['Month', single(moment, DataType('Month')), 'input[type=month][value="2024-06"]', 'June 2024'],
  ['Color', single('#ff0000', DataType('Color')), 'input[type=color]', '#ff0000'],
  ['Select', single(Status.IN_REVIEW, Choices(Status)), 'select:has([value="1"][selected])', 'In review'],
  [
    'RadioList',
    single(0, Choices(Status, { labels: { OnHold: 'Waiting' } }), UIHint('RadioList')),
    '[type=radio][checked]',
    'Waiting',
  ],
  ['CheckboxList', single([0, 1], Choices(Status)), '[type=checkbox][checked]', 'On hold, In review'],
  ['File', single(new File([], 'a.txt'), Upload({ accept: '.txt' })), '[type=file][accept=".txt"]', 'a.txt'],
  ['Collection', single(['a', 'b'], Field()), '[name="x[1]"]', 'a b'],
  ['Dictionary', single({ k: 1 }, Field(mapOf(Number))), '[name="x[0].Value"]', 'k 1'],
])('%s has a labelled editor and a display', async (_, Model, selector, text) => {
  const page = dom(await editor(new Model()));
  const control = page.$(selector);
  expect(page.$$(`label[for="${control.id}"]`)).toHaveLength(1);
  expect(page.$$(`[id="${control.getAttribute('aria-describedby')}"]`)).toHaveLength(1);
  expect(dom(await display(new Model())).texts('dd')[0]).toBe(text);
});

test.each([
  [Url(), 'javascript:alert(1)', null],
  [Url(), ' javascript:alert(1)//https://', null],
  [Url(), 'https://b.org/"x', 'https://b.org/"x'],
  [Email(), 'a?bcc=c@b.org', 'mailto:a%3Fbcc%3Dc@b.org'],
  [Phone(), '+41 (0)44 123 x5', 'tel:+4144123'],
])('a display links only what is safe (%#)', async (decorator, value, href) => {
  const page = dom(await display(new (single(value, decorator))()));
  expect([page.texts('dd'), page.$('a')?.getAttribute('href') ?? null]).toEqual([[value.trim()], href]);
});

test('HiddenInput shows its label and value only when asked', async () => {
  const pages = [
    dom(await editor(new (single(7, HiddenInput()))())),
    dom(await editor(new (single(7, HiddenInput({ displayValue: true })))())),
  ];
  expect(pages.map((page) => [page.value('x'), page.texts('body')[0]])).toEqual([
    ['7', ''],
    ['7', 'X7'],
  ]);
  expect(dom(await display(new (single(7, HiddenInput()))())).$$('dd')).toEqual([]);
});

test('groups are fieldsets at their first member, and short names head a table', async () => {
  class Line {
    @Display({ group: 'Goods', shortName: 'Qty' }) quantity = 1;
    @Field() note = '';
    @Display({ group: 'Goods' }) product = '';
  }
  const page = dom(await editor(new Line()));
  expect([page.texts('legend'), page.texts('fieldset label'), page.texts('label').at(-1)]).toEqual([
    ['Goods'],
    ['Quantity', 'Product'],
    'Note',
  ]);
  expect(dom(await display(new (single([new Line()], Field()))())).texts('th')).toEqual(['Qty', 'Note', 'Product']);
});

test.each([
  [/^[a-z]+$/, '\\s*(?:[a-z]+)\\s*'],
  [/^[a-z]+$/i, null],
  [/[a-z]/, null],
  [/^a|b$/, null],
  [/^[\w-]+$/, null],
])('%s becomes a pattern attribute only where the browser reads it alike', async (regExp, pattern) => {
  expect(dom(await editor(new (single('', Pattern(regExp)))())).attributes('input', 'pattern')).toEqual([pattern]);
});
