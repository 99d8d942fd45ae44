import {
  AutoComplete,
  Choices,
  DataType,
  Decimal,
  Email,
  Field,
  MergeEdits,
  Required,
  UIHint,
  Upload,
  Url,
} from 'express-editorfor';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Application, Job } from '../support/application.js';
import { folderWith } from '../support/files.js';
import { make } from '../support/html.js';
import { editApp, listen } from '../support/http.js';
import { type Driver, firefox, webkit } from './drivers.js';

@MergeEdits()
class Everything {
  @Field() text = ' Zoë <b> ';
  @DataType('MultilineText') lines = '\nOne\r\nTwo\n';
  @Email() email = 'ada@example.com';
  @Field() amount = -1234.5;
  @Decimal({ scale: 3 }) exact = '12.500';
  @Field() day = new Date('2020-02-29');
  @DataType('DateTime') moment = new Date('2021-10-31T00:30:15.250Z');
  @DataType('Time') time = '09:30';
  @DataType('Month') month = '2027-05';
  @DataType('Color') color = '';
  @Field() isOn = true;
  @Choices(['a', 'b']) pick = 'b';
  @AutoComplete('countries') country = 'SE';
  @DataType('Password') password = 'kept';
  @Field([() => Job]) jobs = [make(Job, { id: 1, employer: 'Mill' })];
}

class Contact {
  @Required() name = '';
  @Email() email = '';
  @Url() site = '';
}

class Trip {
  @AutoComplete('countries') country = '';
}

class Career {
  @UIHint('Grid') @Field([() => Job]) jobs = ['Mill', 'Forge'].map((employer, at) =>
    make(Job, { id: at + 1, employer }),
  );
}

class Report {
  @Field() copies = 1;
  @Upload() file: File | null = null;
  validate() {
    return this.copies > 1 ? [] : [{ path: 'copies', message: 'More' }];
  }
}

const LETTER = `${folderWith({ 'Brief ü.txt': 'Dear all' })}/Brief ü.txt`;

describe.each([
  ['Firefox', firefox],
  ['WebKit', webkit],
])('in %s', (_, launch) => {
  let browser: Driver;
  beforeAll(async () => {
    browser = await launch();
  });
  afterAll(() => browser?.close());

  const each = (selector: string, property = 'textContent') =>
    expect.poll(() =>
      browser.evaluate(
        `document.readyState === 'complete' && [...document.querySelectorAll(${JSON.stringify(selector)})].map((each) => each.${property})`,
      ),
    );
  // `:focus` matches nothing in a window that no window manager has raised.
  const focused = (property: string) => expect.poll(() => browser.evaluate(`document.activeElement.${property}`));
  const save = () => browser.click('.ef-actions button');
  async function show(stored: object, options = {}) {
    const posts: unknown[] = [];
    const watch = (request: any, response: any, next: any) => {
      if (request.method === 'POST') posts.push(request.url);
      response.set('Content-Security-Policy', "default-src 'self'");
      // Not every browser shows the JSON that follows a save.
      response.json = request.path === '/edit' ? () => response.send('Saved') : response.json;
      next();
    };
    const site = editApp(() => stored, options, watch);
    await browser.open(`${(await listen(site.app)).url}/edit`);
    return { posts, saved: () => expect.poll(() => site.saved[0]), all: site.saved };
  }

  test('an untouched form changes nothing', async () => {
    const { saved } = await show(new Everything(), { locale: 'de', timeZone: 'Europe/Zurich' });
    await save();
    await saved().toEqual(new Everything());
  });

  test('errors show without a post, take the focus, and clear', async () => {
    const { posts, saved } = await show(new Contact());
    await browser.type('#email', 'ada@');
    await browser.type('#site', 'not a site');
    await save();
    await each('[data-ef-summary] a', 'hash').toEqual(['#name', '#email', '#site']);
    await focused('className').toBe('ef-summary');
    await browser.click('[href="#name"]');
    await focused('id').toBe('name');
    await browser.type('#name', 'Ada');
    await each('[aria-invalid]', 'id').toEqual(['email', 'site']);
    await browser.evaluate(
      "['email', 'site'].map((id) => Object.assign(document.getElementById(id), { value: '' }).dispatchEvent(new Event('input', { bubbles: true })))",
    );
    expect(posts).toEqual([]);
    await save();
    await saved().toMatchObject({ name: 'Ada' });
  });

  test('a suggestion is taken with the keys, and with the pointer', async () => {
    for (const isByKeys of [true, false]) {
      const { saved } = await show(new Trip());
      await browser.type('#country', 'sw');
      await each('[role=option]').toEqual(['Switzerland', 'Sweden']);
      if (isByKeys)
        for (const key of ['ArrowDown', 'ArrowDown', 'Enter'] as const) await browser.press('#country', key);
      else await browser.click('[role=option]:last-child');
      await each('#country', 'value').toEqual(['Sweden']);
      await save();
      await saved().toMatchObject({ country: 'SE' });
    }
  });

  test('rows are added, moved and removed in place', async () => {
    const { posts, saved } = await show(new Career());
    await browser.click('[data-ef-command=add]');
    await browser.type(`#${await browser.evaluate('document.activeElement.id')}`, 'Farm');
    await browser.click('tr:nth-of-type(3) [data-ef-command=up]');
    await browser.click('tr:nth-of-type(1) [data-ef-command=remove]');
    await each('[name$=employer]', 'value').toEqual(['Farm', 'Forge']);
    expect(posts).toEqual([]);
    await save();
    await saved().toMatchObject({ jobs: [{ id: 0, employer: 'Farm' }, { id: 2 }] });
  });

  test('a file survives a failed post', async () => {
    const { saved, all } = await show(new Report());
    await browser.choose('#file', LETTER);
    await save();
    await each('.ef-check-label').toEqual(['Attached: Brief ü.txt']);
    await browser.type('#copies', '2');
    await save();
    await saved().toBeDefined();
    expect(await all[0].file.text()).toBe('Dear all');
  });

  test('a wizard goes forth and back, with the focus on each heading', async () => {
    const { saved } = await show(new Application());
    for (const [id, text] of Object.entries({ email: 'ada@example.com', password: 'hunter22', repeat: 'hunter22' }))
      await browser.type(`#${id}`, text);
    for (const [button, step] of [
      ['button', 'Work'],
      ['[value=back]', 'Account'],
      ['button', 'Work'],
      ['button', 'Wishes'],
    ]) {
      await browser.click(`.ef-actions ${button}`);
      await focused('textContent').toBe(step);
      await each('.ef-step-title').toEqual([step]);
    }
    await browser.type('#role', 'Baker');
    await browser.press('#role', 'Enter');
    await each('.ef-step-title').toEqual(['Check your answers']);
    await save();
    await saved().toMatchObject({ email: 'ada@example.com', password: 'hunter22', role: 'Baker' });
  });
});
