import express from 'express';
import {
  arrayStore,
  Choices,
  Controller,
  createForms,
  crud,
  Display,
  Field,
  InputError,
  Integer,
  Key,
  MergeEdits,
  Required,
  UIHint,
} from 'express-editorfor';
import { describe, expect, test } from 'vitest';
import { button, open, openForm, SCRIPT_ON_AND_OFF, save, texts, values } from '../support/browser.js';
import { folderWith, ROOT } from '../support/files.js';
import { make } from '../support/html.js';
import { listen } from '../support/http.js';

class Line {
  @Key() id = 0;
  @Required() product = '';
  @Integer() qty = 1;
}

@MergeEdits()
class Order {
  @Display({ width: 'half' }) first = '';
  @Display({ width: 'half' }) last = '';
  @Display({ addLabel: 'Add a line' }) @UIHint('Grid') @Field([() => Line]) lines = ['Tea', 'Rye', 'Jam'].map(
    (product, at) => make(Line, { id: at + 1, product }),
  );
}

class Shop {
  @Key() id = 0;
  @Required() name = '';
  @Choices(['Gold', 'Silver']) tier = 'Gold';
}

async function serveShops(host = '', settings = {}) {
  const rows = Array.from({ length: 30 }, (_, at) => ({
    id: at + 1,
    name: `Shop ${at + 1}`,
    tier: at % 10 ? 'Gold' : 'Silver',
  }));
  const store = arrayStore<Shop>(rows);
  @Controller('/shops')
  class ShopsController extends crud(Shop, { filters: ['tier'], csv: true }) {}
  const update: typeof store.update = (id, form, request) =>
    form.model.name === 'Taken'
      ? Promise.reject(new InputError('Choose another', { path: 'name' }))
      : store.update(id, form, request);
  const forms = createForms(settings);
  const app = express()
    .use('/modules', express.static(`${ROOT}node_modules`))
    .use(forms.router(new ShopsController({ ...store, update })))
    .get('/', async (request, response) =>
      response.send(
        `<!DOCTYPE html><html><head>${(await forms.html(Shop, request)).assets()}</head><body>${host}</body></html>`,
      ),
    );
  return { rows, url: (await listen(app)).url };
}

describe.each(SCRIPT_ON_AND_OFF)('%s', (_, script) => {
  test('a grid has a heading a column, and its lines are added, moved and removed', async () => {
    const { page, saved } = await openForm(Order, { script });
    await texts(page, 'thead th').toEqual(['Product', 'Qty']);
    await button(page, 'Add a line').click();
    await page.getByLabel('Product').nth(3).fill('Oats');
    await button(page, 'Move up').nth(3).click();
    await values(page, '[name$=product]').toEqual(['Tea', 'Rye', 'Oats', 'Jam']);
    await button(page, 'Remove').first().click();
    await page.getByLabel('Qty').nth(2).and(page.locator('[name="lines[2].qty"]')).fill('x');
    await save(page);
    await texts(page, '[data-ef-summary] a').toEqual([expect.stringContaining('Lines, Row 3, Qty')]);
    await page.getByLabel('Qty').nth(2).fill('4');
    await save(page);
    await expect
      .poll(() => saved[0]?.lines.map(({ id, qty }: any) => [id, qty]))
      .toEqual([
        [2, 1],
        [0, 1],
        [3, 4],
      ]);
  });

  test('a table is filtered and sorted, and a row deleted, with the state kept', async () => {
    const { page } = await open(`${(await serveShops()).url}/shops?page=2`, { javaScriptEnabled: script });
    await page.getByLabel('Tier').selectOption('Silver');
    await button(page, 'Search').click();
    await texts(page, 'td:first-child').toEqual(['Shop 1', 'Shop 11', 'Shop 21']);
    for (const order of ['ascending', 'descending']) {
      await page.getByRole('link', { name: 'Name' }).click();
      await texts(page, `[aria-sort=${order}]`).toEqual(['Name']);
    }
    await page.getByRole('link', { name: 'Delete: Shop 11' }).click();
    await button(page, 'Delete').click();
    await texts(page, '.ef-notice, td:first-child').toEqual(['Deleted', 'Shop 21', 'Shop 1']);
  });
});

test('a line is dragged by its handle; fields with a width stand side by side, and stack on a phone', async () => {
  const { page } = await openForm(Order);
  await page
    .locator('[data-ef-drag]')
    .first()
    .dragTo(page.locator('tbody tr').nth(2), { targetPosition: { x: 5, y: 40 } });
  await values(page, '[name$=product]').toEqual(['Rye', 'Jam', 'Tea']);
  const areLevel = async () =>
    (await page.locator('#first').boundingBox())?.y === (await page.locator('#last').boundingBox())?.y;
  expect(await areLevel()).toBe(true);
  await page.setViewportSize({ width: 360, height: 700 });
  expect(await areLevel()).toBe(false);
});

test('leaving unsaved entries asks first, and saving does not', async () => {
  const { page } = await open(`${(await serveShops()).url}/shops/1/edit`);
  const asked: string[] = [];
  page.on('dialog', (dialog) => asked.push(dialog.type()) && dialog.dismiss());
  await page.getByLabel('Name').pressSequentially('x');
  await page.getByRole('link', { name: 'Cancel' }).click({ noWaitAfter: true });
  await expect.poll(() => asked).toEqual(['beforeunload']);
  await save(page);
  await texts(page, '.ef-notice').toEqual(['Saved']);
  expect(asked).toHaveLength(1);
});

const withHtmx = (name: string) =>
  `<script src="/modules/${name}/dist/htmx.js"></script>${[1, 2].map((id) => `<section><div hx-get="/shops/${id}/edit" hx-trigger="load" hx-swap="outerHTML"></div></section>`).join('')}`;
const withTurbo = `<script src="/modules/@hotwired/turbo/dist/turbo.es2017-umd.js"></script>${[1, 2].map((id) => `<section><turbo-frame id="shop${id}" src="/shops/${id}/edit"></turbo-frame></section>`).join('')}`;

test.each([
  ['htmx 2', withHtmx('htmx.org')],
  ['htmx 4', withHtmx('htmx4')],
  ['Turbo', withTurbo],
])('with %s, the second of two inline editors fails, takes the focus and then saves', async (_, host) => {
  const views = folderWith({
    'shops/edit.eta': `<%= html.beginForm({ attributes: { 'hx-post': data.record.edit, 'hx-swap': 'outerHTML' } }) %><%= html.validationSummary() %><%= html.editorForModel() %><%= html.submitButton() %><%= html.endForm() %>`,
  });
  const { url, rows } = await serveShops(host, { views, fragments: true });
  const { page } = await open(url);
  const second = page.locator('section').nth(1);
  await values(page, '[name=name]').toEqual(['Shop 1', 'Shop 2']);
  await second.getByLabel('Name').fill('Taken');
  await second.getByRole('button').click();
  await texts(page, '[data-ef-summary]:focus a').toEqual(['Name: Choose another']);
  await second.getByRole('link').click();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.type('Free');
  await values(page, '[name=name]').toEqual(['Shop 1', 'Free']);
  await second.getByRole('button').click();
  await expect.poll(() => second.locator('.ef-notice, h1').allTextContents()).toEqual(['Saved', 'Free']);
  expect([rows[0]?.name, rows[1]?.name, page.url()]).toEqual(['Shop 1', 'Free', `${url}/`]);
});

test.each(['htmx.org', 'htmx4'])(
  'under hx-boost, %s shows a form that comes back, and the CSV link downloads',
  async (name) => {
    const views = folderWith({
      'layout.eta': `<!DOCTYPE html><html><head><script src="/modules/${name}/dist/htmx.js"></script><%= html.assets() %></head><body hx-boost="true" hx-boost:inherited="true"><%= body %></body></html>`,
    });
    const { url } = await serveShops('', { views });
    const { page } = await open(`${url}/shops`);
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('link', { name: /CSV/ }).click(),
    ]);
    expect([download.suggestedFilename(), await page.locator('tbody tr').count()]).toEqual(['Shops.csv', 25]);
    await page.goto(`${url}/shops/1/edit`);
    await page.getByLabel('Name').fill('Taken');
    await save(page);
    await texts(page, '[data-ef-summary] a').toEqual(['Name: Choose another']);
  },
);
