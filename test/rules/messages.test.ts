import { Choices, createForms, Display, Length, Required } from 'express-editorfor';
import i18next from 'i18next';
import { expect, test } from 'vitest';
import { dom, forms, outcome, single } from '../support/html.js';
import { editApp, fillIn } from '../support/http.js';

test.each([
  ['en', 1, 'Enter at most 1 character'],
  ['en', 1000, 'Enter at most 1,000 characters'],
  ['de-AT', 2, 'Geben Sie höchstens 2 Zeichen ein'],
  ['fr', 1, 'Saisissez au plus 1 caractère'],
  ['es', 2, 'Escriba como máximo 2 caracteres'],
  ['fi', 2, 'Enter at most 2 characters'],
])('%s has a message for %d', async (locale, max, message) => {
  expect(await outcome(single('', Length({ max })), 'a'.repeat(1001), { locale })).toEqual([message]);
});

test('an application overrides messages by key, for all languages or one, with plurals', async () => {
  const messages = {
    required: 'Needed',
    pl: { lengthMin: { one: '{count} znak', few: '{count} znaki', other: '{count} znaków' } },
  };
  const errors = async (decorator: any, body: string) =>
    (await createForms({ locale: 'pl', messages }).bind(single('', decorator), body)).errors.x;
  expect([
    await errors(Required(), ''),
    await errors(Length({ min: 3 }), 'x=a'),
    await errors(Length({ min: 5 }), 'x=a'),
  ]).toEqual([['Needed'], ['3 znaki'], ['5 znaków']]);
  expect(() => createForms({ messages: { de: { requird: '' } } as never })).toThrow('Did you mean "required"?');
  expect((await forms.html({})).message('save')).toBe('Save');
});

test('translate carries labels, descriptions, enum labels and messages, here through i18next', async () => {
  const translation = { Size: 'Größe', 'Of the box': 'Der Kiste', Small: 'Klein', 'Pick one': 'Bitte eine' };
  const i18n = i18next.createInstance({ resources: { de: { translation } }, showSupportNotice: false });
  await i18n.init();
  const Box = single(
    '',
    Display({ name: 'Size', description: 'Of the box' }),
    Choices({ Small: 's' }),
    Required({ message: 'Pick one' }),
  );
  const { agent } = editApp(() => new Box(), {
    cache: true,
    locale: (request) => request.query.lang as string,
    translate: (text, request) => i18n.t(text, { lng: String(request?.query.lang) }),
  });
  const texts = async (lang: string) =>
    dom((await fillIn(agent, `/edit?lang=${lang}`)).text).texts('label, #x-description, [value=s], #x-message');
  expect(await texts('de')).toEqual(['Größe', 'Der Kiste', 'Klein', 'Bitte eine']);
  expect(await texts('en')).toEqual(['Size', 'Of the box', 'Small', 'Pick one']);
});

test('two requests of one locale each get what translate says for them', async () => {
  const Box = single('', Display({ name: 'n', description: 'd', prompt: 'p' }), Required({ message: 'm' }));
  const { agent } = editApp(() => new Box(), {
    cache: true,
    translate: (text, request) => (text === request?.query.loud ? text.toUpperCase() : text),
  });
  const texts = async (loud: string) => {
    const page = dom((await agent.get(`/edit?loud=${loud}`)).text);
    const [{ message }] = JSON.parse(page.$('#x').getAttribute('data-ef-rules'));
    return [...page.texts('label, #x-description'), ...page.attributes('#x', 'placeholder'), message].join('');
  };
  expect(await Promise.all(['', 'n', 'd', 'p', 'm', ''].map(texts))).toEqual([
    'ndpm',
    'Ndpm',
    'nDpm',
    'ndPm',
    'ndpM',
    'ndpm',
  ]);
});

test.each([
  ['de-ch', 'de-CH', 'ltr'],
  ['ar', 'ar', 'rtl'],
  ['he', 'he', 'rtl'],
  ['"><b>', 'en', 'ltr'],
])('a page for the locale %s has lang %s and dir %s', async (asked, lang, dir) => {
  const { agent } = editApp(() => new (single('', Required()))(), { locale: () => asked, timeZone: () => 'Nowhere' });
  const page = dom((await agent.get('/edit')).text);
  expect([page.attributes('html', 'lang'), page.attributes('html', 'dir')]).toEqual([[lang], [dir]]);
});

test.each([
  ['sr-Latn', 'sr-Latn-RS', true],
  ['sr-Latn', 'sr-RS', false],
  ['zh-Hant', 'zh-TW', true],
  ['zh-TW', 'zh-Hant-TW', true],
  ['zh-Hant', 'zh-CN', false],
  ['no', 'nb', true],
  ['nb', 'no-NO', true],
])('messages for %s and the locale %s: used is %s', async (name, locale, isUsed) => {
  const form = await createForms({ locale, messages: { [name]: { required: 'Own' } } }).bind(
    single('', Required()),
    'x=',
  );
  expect(form.errors.x?.[0] === 'Own').toBe(isUsed);
});
