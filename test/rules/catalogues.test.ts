import { readdirSync, readFileSync } from 'node:fs';
import { createForms, Length, RequestError } from 'express-editorfor';
import { expect, test } from 'vitest';
import { ROOT } from '../support/files.js';
import { dom, outcome, single } from '../support/html.js';
import { editApp, post } from '../support/http.js';

const FOLDER = `${ROOT}src/messages/catalogues/`;
const LANGUAGES = readdirSync(FOLDER).flatMap((name) => /(.*)\.json/.exec(name)?.[1] ?? []);
const KEYS = readFileSync(`${FOLDER}en.ts`, 'utf8').match(/(?<=^ {2})\w+(?=:)/gm);
const english = await createForms().html({});
const placeholders = (message: any) => [...(message.other ?? message).matchAll(/\{\w+\}/g)].map(String).sort();

test('there are twenty, with English', () => expect(LANGUAGES).toHaveLength(19));

test.each(LANGUAGES)('%s has the keys and placeholders of English, and each plural form', async (locale) => {
  const catalogue = JSON.parse(readFileSync(`${FOLDER}${locale}.json`, 'utf8'));
  const rules = new Intl.PluralRules(locale);
  const forms = [...new Set(Array.from({ length: 200 }, (_, count) => rules.select(count)))];
  expect(Object.keys(catalogue)).toEqual(KEYS);
  for (const [key, message] of Object.entries<any>(catalogue)) {
    const wanted = placeholders(english.message(key as any));
    expect([key, placeholders(message)]).toEqual([key, wanted]);
    // Arabic says "two" with the noun's own form.
    if (typeof message === 'object')
      for (const form of forms)
        expect(placeholders(message[form])).toEqual(locale === 'ar' && form === 'two' ? [] : wanted);
  }
  expect((await createForms({ locale }).html({})).message('save')).toBe(catalogue.save);
});

test.each([
  ['pl', 2, 'Wpisz najwyżej 2 znaki'],
  ['pl', 5, 'Wpisz najwyżej 5 znaków'],
  ['ru-RU', 21, 'Введите максимум 21 символ'],
  ['ar', 2, 'أدخل حرفين على الأكثر'],
  ['ja', 3, '3文字以内で入力してください'],
])('%s counts %d', async (locale, max, message) => {
  expect(await outcome(single('', Length({ max })), 'a'.repeat(30), { locale })).toEqual([message]);
});

test('a refused request is explained in its language', async () => {
  const { agent } = editApp(() => new (single('', Length({ max: 1 })))(), { locale: 'pt', limits: { fieldBytes: 9 } });
  const said = async (body: string) => dom((await post(agent, '/edit', body)).text).texts('p:not([lang])')[0];
  expect([await said('x=1'), await said('x=1234567890')]).toEqual([
    expect.stringContaining('a página expirou'),
    expect.stringContaining('Foi enviado mais'),
  ]);
});

test("an application's own refusal is not called unreadable", async () => {
  const { agent } = editApp(() => {
    throw new RequestError(409, 'Sold out.');
  });
  expect(dom((await agent.get('/edit')).text).texts('p')).toEqual(['Sold out.']);
});
