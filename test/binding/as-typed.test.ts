import {
  Check,
  Choices,
  createForms,
  DataType,
  DisplayFormat,
  Email,
  Field,
  Phone,
  Required,
  ShowIf,
  Url,
} from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import { expect, test } from 'vitest';
import { dom, editor, forms, make, outcome, single } from '../support/html.js';

const Day = single(null, Field(Date));
const Amount = single(null, Field(Number), DisplayFormat({ currency: 'EUR' }));
const Moment = single(null, Field(Date), DataType('DateTime'));
const refused = (words: string) => [expect.stringContaining(words)];

test.each([
  [Day, 'hi', '7 जन॰ 2027', new Date('2027-01-07')],
  [Day, 'th', '7 ม.ค. 2570', new Date('2027-01-07')],
  [Day, 'th', '7/1/2027', new Date('2027-01-07')],
  [Day, 'fa', '۱۴۰۵/۱۰/۱۷', new Date('2027-01-07')],
  [Day, 'ky', '2027/01/07', refused('date')],
  [Amount, 'de-AT', '€ 1.234,50', 1234.5],
  [Amount, 'en', '1e3', 1000],
  [Amount, 'de', '1,5E+2', 150],
  [Amount, 'en', '1e999', refused('digits')],
  [Amount, 'en', '\u200b12\u00ad', 12],
  [Moment, 'en', '2014-09-23T22:34:41.614804Z', new Date('2014-09-23T22:34:41.614Z')],
  [single('', Email()), 'en', 'a@example.com\u200e', 'a@example.com'],
  [single('', Phone()), 'en', '\u202d+41 44 000 00 00\u202c', '+41 44 000 00 00'],
  [single('', Url()), 'en', '\ufeffhttps://example.com/می\u200cروم\u200b', 'https://example.com/می\u200cروم'],
  [single('', Required()), 'en', '\u200b \u200e\u3164', refused('Fill in')],
  [single('', Field()), 'en', '👩\u200d💻 می\u200cروم', '👩\u200d💻 می\u200cروم'],
  [single('', Field()), 'en', 'a\0b', refused('cannot be stored')],
  [single('', Field(String, { trim: false })), 'en', '    code\r\n', '    code\n'],
  [single('weekly', Choices([{ value: '', label: 'Never' }, 'weekly'])), 'en', '', ''],
  [
    single(
      'weekly',
      Choices(() => ['', 'weekly']),
    ),
    'en',
    '',
    '',
  ],
  [single(7, Choices([{ value: null, label: 'Never' }, 7])), 'en', '', null],
  [
    single(
      'weekly',
      Choices(() => ['weekly']),
    ),
    'en',
    '',
    refused('Choose'),
  ],
])('a text is read as it is written (%#)', async (Model, locale, text, result) => {
  expect(await outcome(Model, text, { locale })).toEqual(result);
});

test('JSON has its microseconds cut, and its NUL and half characters refused', async () => {
  expect((await forms.bind(Moment, { x: '2014-09-23T22:34:41.614804Z' })).model.x).toEqual(new Date(1411511681614));
  for (const x of ['a\0', '\ud800']) expect((await forms.bind(single('', Field()), { x })).isValid).toBe(false);
});

test('unticking the only box of an optional object is an answer', async () => {
  class Mail {
    @Field() on = true;
  }
  const stored = new (single(
    undefined,
    Field(() => Mail),
  ))();
  const page = await editor(stored);
  expect((await forms.bind(stored, submit(page))).model.x).toBeUndefined();
  expect((await forms.bind(stored, submit(page, { 'x.on': false }))).model.x).toEqual({ on: false });
  expect((await forms.bind(make(stored.constructor as any, { x: new Mail() }), 'x.on=false')).model).toEqual({
    x: { on: false },
  });
});

test('a new password that a failed post has lost is asked for again', async () => {
  class User {
    @Required() name = 'a';
    @DataType('Password') password = 'old';
  }
  const send = async (shown: object, changes: object) =>
    forms.bind(new User(), submit(await editor(shown), changes as any));
  const failed = await send(new User(), { name: '', password: 'new-secret' });
  expect(dom(await editor(failed)).texts('.ef-warning')).toEqual(refused('Type the password again'));
  expect(await editor(failed)).not.toContain('new-secret');
  expect((await send(failed, { name: 'b', password: 'new-secret' })).model.password).toBe('new-secret');
  const forgotten = await send(failed, { name: 'b' });
  expect(forgotten.errors).toEqual({ password: refused('new password again') });
  expect(await send(forgotten, {})).toMatchObject({ isValid: true, changed: ['name'] });
});

test.each([
  ['a property', 'kids', 'text'],
  ['a function', (family: any) => family.kids > 0, 'hidden'],
])('an entry under %s that did not parse comes back', async (_, condition, type) => {
  class Family {
    @Field() kids = 0;
    @ShowIf(condition) @Required() names = '';
  }
  const form = await forms.bind(new Family(), 'kids=two&names=Ann');
  const page = dom(await editor(form));
  expect([Object.keys(form.errors), page.value('kids'), page.value('names')]).toEqual([['kids'], 'two', 'Ann']);
  expect(page.attributes('[name=names]', 'type')).toEqual([type]);
  expect((await forms.bind(new Family(), submit(await editor(form), { kids: 2 }))).model).toEqual({
    kids: 2,
    names: 'Ann',
  });
  expect((await forms.bind(new Family(), 'kids=0&names=Ann')).model.names).toBe('');
});

test('a form is drawn in the locale and the zone that it was bound in, named as configured', async () => {
  const html = await forms.html(await forms.bind(Amount, 'x=1,5', { locale: 'de', timeZone: 'Europe/Kyiv' }));
  expect([html.valueFor('x'), html.locale, html.timeZone]).toEqual(['1,50', 'de', 'Europe/Kyiv']);
});

test.each(['fr', 'de', 'ar-EG'])("in %s, a browser's number box shows and posts plain numbers", async (locale) => {
  const stored = make(Amount, { x: 1500 });
  const page = (await forms.html(make(Amount, { x: 1.5 }), undefined, { locale })).editorFor('x', {
    attributes: { type: 'number' },
  });
  expect(dom(page).value('x')).toBe('1.5');
  expect((await forms.bind(stored, submit(page, { x: '1.500' }), { locale })).model.x).toBe(1.5);
});

test.each([
  ['a bug', (chain: any) => chain.custom((value: any) => value.a.b), 'could not be checked', 1],
  [
    'an async bug',
    (chain: any) => chain.custom(async (value: any) => value.a.b).withMessage('Taken'),
    'could not be checked',
    1,
  ],
  ['a message that is an object', (chain: any) => chain.isInt().withMessage({ code: 7 }), 'could not be checked', 1],
  ['a refusal', (chain: any) => chain.custom(() => Promise.reject(new Error('Taken'))), 'Taken', 0],
])('a Check with %s', async (_, build, message, told) => {
  const faults: unknown[] = [];
  const form = await createForms({ onError: (error) => faults.push(error) }).bind(single('', Check(build)), 'x=a');
  expect([form.errors.x, faults.length]).toEqual([refused(message), told]);
});

test('an error of validate on a field that is not on the page is named in the summary, with no link', async () => {
  class Loan {
    @ShowIf(() => false) dueDate = '';
    creditLimit = 0;
    validate() {
      return ['dueDate', 'creditLimit'].map((path) => ({ path, message: 'Too low' }));
    }
  }
  const summary = dom((await forms.html(await forms.bind(Loan, ''))).validationSummary());
  expect([summary.texts('li'), summary.$$('a')]).toEqual([['Due date: Too low', 'Credit limit: Too low'], []]);
});
