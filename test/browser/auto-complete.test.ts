import express from 'express';
import { AutoComplete, Field, listLookup, Required } from 'express-editorfor';
import { describe, expect, test } from 'vitest';
import { button, gate, open, openForm, SCRIPT_ON_AND_OFF, save, texts, values } from '../support/browser.js';
import { ROOT } from '../support/files.js';
import { countries, single } from '../support/html.js';
import { editApp, listen } from '../support/http.js';

const Country = single('', AutoComplete('countries'));
const OPTIONS = '[role=option]';
const STATUS = '.ef-combo-status';
const withLookup = (lookup: object) => ({ options: { lookups: { countries: { ...countries, ...lookup } } } });

describe.each(SCRIPT_ON_AND_OFF)('%s', (_, script) => {
  test('typed text is saved when it is exact, and offered matches when it is not', async () => {
    const { page, saved } = await openForm(Country, { script });
    await page.getByLabel('X').first().fill('sw');
    await page.keyboard.press('Enter');
    await page.getByLabel('Sweden').check();
    await save(page);
    await expect.poll(() => saved).toEqual([{ x: 'SE' }]);
  });
});

test('the keyboard moves through highlighted matches, as the combobox pattern has it', async () => {
  const { page, saved, posts } = await openForm(Country);
  const box = page.getByRole('combobox');
  await box.pressSequentially('SW');
  await texts(page, `${OPTIONS} mark, ${STATUS}`).toEqual(['Sw', 'Sw', 'Suggestions: 2']);
  await box.press('Escape');
  expect([await box.getAttribute('aria-expanded'), await box.inputValue()]).toEqual(['false', 'SW']);
  await box.press('ArrowDown');
  await texts(page, '[aria-selected=true]').toEqual(['Switzerland']);
  await box.press('ArrowUp');
  await texts(page, `#${await box.getAttribute('aria-activedescendant')}`).toEqual(['Sweden']);
  await box.press('Enter');
  expect([await box.inputValue(), posts]).toEqual(['Sweden', []]);
  await box.press('Enter');
  await expect.poll(() => saved).toEqual([{ x: 'SE' }]);
});

test.each(['click', 'tap'] as const)('a %s picks Spain, and editing the text clears the value', async (how) => {
  const { page } = await openForm(Country, { context: { hasTouch: true } });
  await page.getByRole('combobox').fill('sp');
  await page.getByRole('option', { name: 'Spain' })[how]();
  await values(page, '[name=x]').toEqual(['ES']);
  await page.keyboard.press('Backspace');
  await values(page, '[name=x]').toEqual(['']);
});

test('typing is debounced, waits for minLength, and a late reply is discarded', async () => {
  const slow = gate();
  const asked: any[] = [];
  const search = async ({ term, signal }: any) => {
    asked.push({ term, signal });
    if (term === 'lo') await slow.opened;
    return [{ value: term, label: `${term}!` }];
  };
  const { page } = await openForm(single('', AutoComplete('countries', { minLength: 2 })), withLookup({ search }));
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 60_000);
  for (const text of ['l', 'o', 'nd']) {
    await page.getByRole('combobox').pressSequentially(text);
    await page.clock.runFor(1000);
    if (text === 'o') await texts(page, STATUS).toEqual(['Searching']);
    await expect.poll(() => asked.length).toBe(['l', 'o', 'nd'].indexOf(text));
  }
  await texts(page, OPTIONS).toEqual(['lond!']);
  await expect
    .poll(() => asked.map(({ term, signal }) => [term, signal.aborted]))
    .toEqual([
      ['lo', true],
      ['lond', false],
    ]);
  slow.open();
  await page.evaluate(() => fetch('/edit').then(() => undefined));
  await texts(page, OPTIONS).toEqual(['lond!']);
});

test('the Enter that confirms a composition selects nothing and submits nothing', async () => {
  const { page, posts } = await openForm(Country);
  await page.getByRole('combobox').fill('s');
  await texts(page, OPTIONS).toHaveLength(3);
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 60_000);
  await (await page.context().newCDPSession(page)).send('Input.imeSetComposition', {
    text: 'p',
    selectionStart: 1,
    selectionEnd: 1,
  });
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await values(page, '[name^=x]').toEqual(['', 'sp']);
  expect(posts).toEqual([]);
});

test('no matches, and a lookup that answers 500, are said; the text stays and the form can be sent', async () => {
  let isDown = false;
  const search = (query: any) => (isDown ? Promise.reject(new Error('down')) : countries.search(query));
  const { page, saved } = await openForm(Country, withLookup({ search }));
  await page.getByRole('combobox').fill('zzz');
  await texts(page, `${STATUS}[role=status][data-seen]`).toEqual(['No matches']);
  isDown = true;
  await page.getByRole('combobox').fill('Spain');
  await texts(page, `${STATUS}[data-seen]`).toEqual([expect.stringContaining('not available')]);
  isDown = false;
  await page.keyboard.press('Enter');
  await expect.poll(() => saved).toEqual([{ x: 'ES' }]);
});

test('more results come on demand, and a label stays text', async () => {
  const { page } = await openForm(Country, withLookup(listLookup(Array.from({ length: 15 }, (_, at) => `<b>${at}`))));
  await page.getByRole('combobox').fill('<b');
  await page.getByRole('option', { name: 'Show more' }).click();
  await texts(page, OPTIONS).toEqual(Array.from({ length: 15 }, (_, at) => `<b>${at}`));
});

test('dependsOn narrows the matches, and a new parent clears the value', async () => {
  class Place {
    @AutoComplete('countries') country = 'CH';
    @AutoComplete('cities', { dependsOn: 'country' }) city = '';
  }
  const cities = listLookup([
    { value: 'b', label: 'Bern', parents: { country: 'CH' } },
    { value: 'i', label: 'Bilbao', parents: { country: 'ES' } },
  ]);
  const { page } = await openForm(Place, { options: { lookups: { countries, cities } } });
  await page.locator('#city').fill('b');
  await texts(page, OPTIONS).toEqual(['Bern']);
  await page.locator(OPTIONS).click();
  await page.locator('#country').fill('sp');
  await page.locator(OPTIONS).click();
  await values(page, '[name^=city]').toEqual(['', '']);
  await page.locator('#city').fill('b');
  await texts(page, OPTIONS).toEqual(['Bilbao']);
});

test('a list has removable chips, and with free text takes any', async () => {
  class Tags {
    @Required() @AutoComplete('countries') picked = ['CH', 'ES'];
    @Field([String]) @AutoComplete('countries', { freeText: true }) free = [];
  }
  const { page, saved } = await openForm(Tags);
  await button(page, 'Remove: Switzerland').click();
  await page.keyboard.press('Backspace');
  await texts(page, STATUS).toEqual(['Removed: Spain', '']);
  await save(page);
  await texts(page, '#picked-message').toEqual(['Add at least one']);
  await page.locator('#picked').fill('swe');
  await page.locator(OPTIONS).click();
  await page.locator('#free').fill('own');
  await page.keyboard.press('Enter');
  await page.locator('#free').fill('unfinished');
  await save(page);
  await expect.poll(() => saved).toEqual([{ picked: ['SE'], free: ['own', 'unfinished'] }]);
});

test('a route of your own is asked with its own parameter', async () => {
  const route = express
    .Router()
    .get('/names', (request, response) => response.json([`${request.query.q}-${request.query.kind}`]));
  const { page } = await openForm(single('', AutoComplete({ url: '/names?kind=cat', param: 'q' })), {
    before: [route],
  });
  await page.getByRole('combobox').fill('a&b');
  await page.locator(OPTIONS).click();
  await values(page, '[name=x]').toEqual(['a&b-cat']);
});

test("jQuery UI's widget reads the endpoint as it is", async () => {
  const { app } = editApp(() => ({}));
  app.use(express.static(`${ROOT}node_modules`)).get('/', (_, response) =>
    response.send(`<input id="c"><script src="/jquery/dist/jquery.js"></script><script src="/jquery-ui/dist/jquery-ui.js"></script>
      <script>$('#c').autocomplete({ source: '/_forms/lookups/countries' })</script>`),
  );
  const { page } = await open((await listen(app)).url);
  await page.locator('#c').pressSequentially('sw');
  await texts(page, '.ui-menu-item').toEqual(['Switzerland', 'Sweden']);
  await page.getByText('Sweden', { exact: true }).first().click();
  await values(page, '#c').toEqual(['SE']);
});
