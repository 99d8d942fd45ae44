import { createRequire } from 'node:module';
import { AutoComplete, DataType, Email, Field, Pattern, Range, Required, ShowIf } from 'express-editorfor';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { button, openForm, SCRIPT_ON_AND_OFF, save, texts, values } from '../support/browser.js';

class Stop {
  @Required() town = '';
}
class Trip {
  @Required() name = 'Spring';
  @AutoComplete('countries') country = 'CH';
  @Field([String]) @AutoComplete('countries') via: string[] = [];
  @Field([() => Stop]) stops: Stop[] = [];
  @Field() isGift = false;
  @ShowIf('isGift') message = '';
  @DataType('Password') pin = '';
}

async function fill(page: Page) {
  for (const [id, text, option] of [
    ['country', 'sp', 'Spain'],
    ['via', 'swe', 'Sweden'],
  ] as const) {
    await page.fill(`#${id}`, text);
    await page.getByRole('option', { name: option }).click();
  }
  await button(page, 'Add').click();
  await page.getByLabel('Town').fill('Thun');
  await page.check('#isGift');
  await page.fill('#message', 'Hello');
  await page.fill('#pin', 'secret');
}

test('after Back to a page that was not kept alive, picks, chips, rows and revealed fields are there', async () => {
  const { page, url, saved } = await openForm(Trip);
  await fill(page);
  await page.fill('#name', 'Summer');
  await page.goto(`${url}/_forms/lookups/countries`);
  expect(await page.evaluate(() => JSON.stringify(sessionStorage))).toMatch(/^(?!.*secret).*Thun/);
  await page.goBack();
  await values(page, '#name, #country, #message').toEqual(['Summer', 'Spain', 'Hello']);
  await save(page);
  await expect
    .poll(() => saved)
    .toEqual([
      {
        name: 'Summer',
        country: 'ES',
        via: ['SE'],
        stops: [{ town: 'Thun' }],
        isGift: true,
        message: 'Hello',
        pin: '',
      },
    ]);
});

test('a reset button gives the form as it was first drawn, and it works on', async () => {
  const { page, saved } = await openForm(Trip);
  await fill(page);
  await page.fill('#name', '');
  await save(page);
  await texts(page, '#name-message').toEqual(['Fill in this field']);
  await page.evaluate(() => document.forms[0]!.reset());
  await texts(page, '#name-message, [data-ef-row], .ef-chips li, [aria-invalid], [data-ef-summary] li').toEqual(['']);
  await page.fill('#via', 'sp');
  await page.getByRole('option', { name: 'Spain' }).click();
  await save(page);
  await expect.poll(() => saved).toEqual([{ ...new Trip(), via: ['ES'] }]);
});

test('a form that answers with a download can be sent again after three seconds, and a double click posts once', async () => {
  const download = (request: any, response: any, next: any) =>
    request.method === 'POST' ? response.attachment('a.txt').send('a') : next();
  const { page, posts } = await openForm(Trip, { before: [download] });
  await page.clock.install();
  await button(page, 'Save').dblclick();
  await expect.poll(() => posts.length).toBe(1);
  await page.clock.fastForward(3000);
  await save(page);
  await expect.poll(() => posts.length).toBe(2);
});

test.each(SCRIPT_ON_AND_OFF)('%s, the browser blocks and alters nothing that the server takes', async (_, script) => {
  class Entry {
    @Field(Date) @DataType('DateTime') @Range({ min: '2027-01-01T10:00:30Z' }) at?: Date;
    @Pattern(/^.{2,10}$/) name = '';
    @Email() email = 'info@straße.de';
    @Field(String, { trim: false }) @DataType('MultilineText') @Pattern(/^ {4}/) code = '    a';
  }
  const { page, saved } = await openForm(Entry, { script });
  await page.fill('#at', '2027-01-02T09:15');
  await page.fill('#name', '𠮷');
  await page.fill('#code', '    b');
  await save(page);
  await expect
    .poll(() => saved)
    .toEqual([{ at: new Date('2027-01-02T09:15Z'), name: '𠮷', email: 'info@straße.de', code: '    b' }]);
});

test('a form that htmx puts on another page posts to the URL that drew it', async () => {
  const host = (request: any, response: any, next: any) => {
    response.removeHeader('Content-Security-Policy');
    if (request.path === '/htmx.js')
      response.sendFile(createRequire(import.meta.url).resolve('htmx.org/dist/htmx.js'), { dotfiles: 'allow' });
    else if (request.path === '/host')
      response.send('<script src="/htmx.js"></script><div hx-get="/edit" hx-select="form" hx-trigger="load"></div>');
    else next();
  };
  const { page, url, saved } = await openForm(Trip, { before: [host] });
  await page.goto(`${url}/host`);
  await save(page);
  await expect.poll(() => saved).toEqual([new Trip()]);
});
