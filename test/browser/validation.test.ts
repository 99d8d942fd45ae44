import {
  Check,
  Choices,
  Compare,
  DataType,
  Decimal,
  Email,
  Field,
  Integer,
  Length,
  listLookup,
  MustBeTrue,
  Pattern,
  Percent,
  Phone,
  Range,
  Remote,
  Required,
  UIHint,
  Upload,
  Url,
} from 'express-editorfor';
import { describe, expect, test } from 'vitest';
import { button, focused, gate, openForm, SCRIPT_ON_AND_OFF, save, texts } from '../support/browser.js';
import { folderWith } from '../support/files.js';
import { editor, forms, single } from '../support/html.js';

const Name = single('', Required(), Length({ min: 3 }));

describe.each(SCRIPT_ON_AND_OFF)('%s', (_, script) => {
  test('a pattern with a flag, and padded text, are as valid as on the server', async () => {
    class Codes {
      @Pattern(/^[a-z]+$/i) a = '';
      @Pattern(/^[a-z]+$/) b = '';
    }
    const { page, saved } = await openForm(Codes, { script });
    await page.fill('#a', 'ABC');
    await page.fill('#b', ' abc ');
    await save(page);
    await expect.poll(() => saved).toEqual([{ a: 'ABC', b: 'abc' }]);
  });

  test('an untouched form changes nothing', async () => {
    class Stored {
      @DataType('MultilineText') text = '\nfirst\r\n';
      @Field() line = ' two\nlines ';
      @DataType('Color') color = '';
      @DataType('DateTime') moment = new Date('2024-11-03T09:30:15.123Z');
      @DataType('Time') time = '09:00:00';
      @DataType('Date') day = 'unknown';
      @Field() amount = 0.1 + 0.2;
      @Field(Boolean) unset?: boolean;
      @Choices(['a']) retired = 'b';
      @Required() @DataType('Password') password = 'stored';
      @Required() @Upload() file = new File([], 'stored.txt');
    }
    const { page } = await openForm(Stored, { script, options: { locale: 'de', timeZone: 'America/Los_Angeles' } });
    await button(page, 'Speichern').click();
    await texts(page, 'pre').toEqual(['{"changed":[]}']);
  });
});

test('leaving a field shows its error, and fixing it clears the error', async () => {
  const { page } = await openForm(Name);
  await page.locator('#x').pressSequentially('a');
  await texts(page, '#x-message').toEqual(['']);
  await page.keyboard.press('Tab');
  await texts(page, '#x[aria-invalid=true] + #x-message').toEqual(['Enter at least 3 characters']);
  await page.fill('#x', 'abc');
  await texts(page, '#x:not([aria-invalid]) + #x-message').toEqual(['']);
});

test('a failed submit moves focus to a summary that links to each field', async () => {
  class Order {
    @Field() owner = new Name();
    @Required() @Choices(['a', 'b']) @UIHint('RadioList') kind = '';
    @Length({ min: 1 }) @Choices(['a', 'b']) roles = [];
    @MustBeTrue() terms = false;
  }
  const { page, posts } = await openForm(Order);
  await save(page);
  await texts(page, '[data-ef-summary]:focus a').toEqual([
    'Owner, X: Fill in this field',
    'Kind: Choose an option',
    'Roles: Include at least 1 item',
    'Terms: Tick this box to continue',
  ]);
  await page.getByRole('link', { name: 'Kind' }).click();
  expect([await focused(page), posts]).toEqual(['kind-choice-0', []]);
  await page.keyboard.press('Space');
  await texts(page, '[data-ef-summary] a').toHaveLength(3);
});

test.each(['en', 'de', 'fr', 'ar-EG'])(
  'in %s the browser gives the verdicts and messages of the server',
  async (locale) => {
    class Rules {
      @Field(Number) @Range({ min: -10, max: 2000 }) number?: number;
      @Integer() whole?: number;
      @Email() email = '';
      @Url() url = '';
      @Phone() phone = '';
      @Length({ min: 2 }) @Pattern(/\d/) text = '';
      @Compare('text') same = '';
    }
    const { page } = await openForm(Rules, { options: { locale } });
    const names = ['number', 'whole', 'email', 'url', 'phone', 'text', 'same'];
    for (const text of ['1,5', '1.5', '1.234,5', '1 234', '١٢٣', '−11', 'x', ' a@b.org ', 'http://b', '12345', '']) {
      const entries = Object.fromEntries(names.map((name) => [name, name === 'same' ? 'x' : text]));
      await page.evaluate((all) => {
        for (const [id, value] of Object.entries(all)) {
          Object.assign(document.getElementById(id)!, { value }).dispatchEvent(new Event('input', { bubbles: true }));
        }
        document.forms[0]!.requestSubmit();
      }, entries);
      const { errors } = await forms.bind(Rules, new URLSearchParams(entries), { locale });
      await texts(page, '.ef-message').toEqual(names.map((name) => errors[name]?.join('') ?? ''));
    }
  },
);

test('half a date and a wrong file are caught before they are lost', async () => {
  class Claim {
    @Field(Date) day?: Date;
    @Upload({ maxBytes: 3 }) file?: File;
  }
  const { page, posts } = await openForm(Claim);
  await page.locator('#day').pressSequentially('05');
  await page.setInputFiles('#file', { name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from('long') });
  await save(page);
  await texts(page, '.ef-message').toEqual(['Enter a date, like 5/27/2008', 'Choose a file of at most 3 B']);
  expect(posts).toEqual([]);
});

test("the server's own message takes focus, stays until the field is edited, and never blocks", async () => {
  const { page, posts } = await openForm(
    single(
      '1',
      Check((chain) => chain.isISBN(), { message: 'Not an ISBN' }),
    ),
  );
  await save(page);
  await texts(page, '[data-ef-summary]:focus a').toEqual(['X: Not an ISBN']);
  await page.focus('#x');
  await page.keyboard.press('Tab');
  await texts(page, '#x-message').toEqual(['Not an ISBN']);
  await page.fill('#x', '2');
  await texts(page, '#x-message').toEqual(['']);
  await save(page);
  await expect.poll(() => posts.length).toBe(2);
});

describe('a remote check', () => {
  class User {
    id = 7;
    @Field() team = 1;
    @Remote('free', { with: ['id', 'team'] }) name = '';
  }

  test('runs while typing, with the values it names, and holds back a submit', async () => {
    const free = (name: string, { values }: any) => name !== 'ada' || `Taken ${JSON.stringify(values)}`;
    const { page, posts } = await openForm(User, { options: { checks: { free } } });
    await page.fill('#name', 'ada');
    await texts(page, '#name-message').toEqual(['Taken {"id":7,"team":1}']);
    await save(page);
    await texts(page, '[data-ef-summary] a').toHaveLength(1);
    await page.fill('#name', 'adam');
    await texts(page, '#name-message').toEqual(['']);
    expect(posts).toEqual([]);
  });

  test('that is still running lets the second button post its name', async () => {
    const slow = gate();
    const view =
      '<%= html.beginForm() %><%= html.editorForModel() %><button name="button" value="one">One</button><button name="button" value="two">Two</button></form>';
    const options = {
      views: folderWith({ 'edit/show.eta': view }),
      checks: { free: () => slow.opened.then(() => true) },
    };
    const { page, posts } = await openForm(User, { options });
    await page.fill('#name', 'bob');
    await button(page, 'Two').click();
    expect(posts).toEqual([]);
    slow.open();
    await texts(page, 'pre').toEqual(['{"changed":["name"],"button":"two"}']);
  });
});

test('a double click posts once', async () => {
  let count = 0;
  const staying = (request: any, response: any, next: any) => {
    if (request.method !== 'POST') return next();
    count++;
    response.sendStatus(204);
  };
  const { page, posts } = await openForm(single('a', Required()), { before: [staying] });
  await button(page, 'Save').dblclick({ delay: 50 });
  await page.evaluate(() => fetch('/edit').then(() => undefined));
  expect([count, posts.length]).toEqual([1, 1]);
});

test('a message that is spoken after the focus has left names its field, and those of a submit are left to the summary', async () => {
  const { page } = await openForm(single('', Required()));
  await page.focus('#x');
  await page.keyboard.press('Tab');
  await texts(page, '[aria-live]').toEqual(['X: Fill in this field']);
  await page.reload();
  await button(page, 'Save').click();
  await texts(page, '[data-ef-summary] a, [aria-live=polite]:not(:empty)').toEqual(['X: Fill in this field']);
});

test('a form that is inserted later is enhanced, and hand-written controls keep their constraints', async () => {
  const { page, posts } = await openForm(single('', Field()));
  const fragment = `<form method="post" id="late">${await editor(new Name(), forms, { prefix: 'late' })}<input id="own" required><button>Go</button></form>`;
  await page.evaluate((markup) => document.body.insertAdjacentHTML('beforeend', markup), fragment);
  await button(page, 'Go').click();
  await texts(page, '#late_x-message').toEqual(['Fill in this field']);
  await page.fill('#late_x', 'abc');
  await button(page, 'Go').click();
  expect([await focused(page), posts]).toEqual(['own', []]);
});

test("errors take the theme's class", async () => {
  const { page } = await openForm(Name, { options: { theme: 'bootstrap5' } });
  await save(page);
  await texts(page, '.is-invalid ~ .invalid-feedback').toEqual(['Fill in this field']);
});

test('decimals and percentages are judged in the browser, and a select follows the field that it depends on', async () => {
  class Offer {
    @Decimal({ scale: 2 }) price = '1.00';
    @Percent() @Range({ max: 0.07 }) discount = 0;
    @Choices(['CH', 'NO']) country = 'CH';
    @Choices('cities', { dependsOn: 'country' }) city = '';
  }
  const cities = listLookup(
    ['CH', 'NO'].map((country) => ({ value: `${country}1`, label: `In ${country}`, parents: { country } })),
  );
  const { page, posts, saved } = await openForm(Offer, { options: { lookups: { cities } } });
  await page.fill('#price', '1.005');
  await page.fill('#discount', '7.1 %');
  await save(page);
  await texts(page, '[data-ef-summary] li').toEqual([
    'Price: Enter a number with at most 2 decimal places',
    'Discount: Enter 7% or less',
  ]);
  await page.fill('#price', '1.5');
  await page.fill('#discount', '7');
  await page.selectOption('#country', 'NO');
  await page.selectOption('#city', 'In NO');
  await save(page);
  await expect
    .poll(() => [posts.length, saved])
    .toEqual([1, [{ price: '1.50', discount: 0.07, country: 'NO', city: 'NO1' }]]);
});
