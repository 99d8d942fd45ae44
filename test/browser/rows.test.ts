import { AutoComplete, Field, Length, mapOf, ReadOnly, Required } from 'express-editorfor';
import { describe, expect, test } from 'vitest';
import { button, focused, openForm, SCRIPT_ON_AND_OFF, save, texts, values } from '../support/browser.js';
import { make, single } from '../support/html.js';

class Stop {
  @Required() name = '';
  @ReadOnly() price = 0;
  @AutoComplete('countries') country = 'CH';
  @Field([String]) notes: string[] = [];
}
class Trip {
  @Field([() => Stop]) @Length({ min: 1, max: 3 }) stops = ['a', 'b', 'c'].map((name, at) =>
    make(Stop, { name, price: at + 1 }),
  );
}
const NAMES = '[name$=".name"]';

describe.each(SCRIPT_ON_AND_OFF)('%s', (_, script) => {
  test('rows are removed, moved and added, in nested lists too', async () => {
    const { page, saved, posts } = await openForm(Trip, { script });
    await page.click('[name="stops[0].$remove"]');
    await page.click('[name="stops[2].$up"]');
    await page.click('[name="stops.$add"]');
    await values(page, NAMES).toEqual(['c', 'b', '']);
    await page.locator(NAMES).last().fill('new');
    await page.locator('[name$="notes.$add"]').last().click();
    await page.getByRole('textbox', { name: 'Notes' }).fill('note');
    await texts(page, '.ef-row:not(.ef-value-row) > legend').toEqual(['Row 1', 'Row 2', 'Row 3']);
    expect([await page.isDisabled('[name="stops.$add"]'), posts.length]).toEqual([true, script ? 0 : 4]);
    await save(page);
    await expect
      .poll(() => saved[0]?.stops)
      .toEqual([
        make(Stop, { name: 'c', price: 3 }),
        make(Stop, { name: 'b', price: 2 }),
        make(Stop, { name: 'new', notes: ['note'] }),
      ]);
  });

  test('Enter in a text box saves, and removes nothing', async () => {
    const { page, saved } = await openForm(Trip, { script });
    await page.locator(NAMES).first().press('Enter');
    await expect.poll(() => saved).toEqual([new Trip()]);
  });

  test('a dictionary gains an entry', async () => {
    const { page, saved } = await openForm(single({}, Field(mapOf(Number))), { script });
    await button(page, 'Add').click();
    await page.getByLabel('Name').fill('eur');
    await page.getByLabel('Value').fill('2');
    await save(page);
    await expect.poll(() => saved).toEqual([{ x: { eur: 2 } }]);
  });

  test('a tree grows past the rows that were sent ahead', async () => {
    class Tree {
      @Field([() => Tree]) kids: Tree[] = [];
    }
    const { page, saved } = await openForm(Tree, { script });
    for (const count of [1, 2, 3]) {
      await button(page, 'Add').first().click();
      await texts(page, '[data-ef-command=add]').toHaveLength(count + 1);
    }
    await save(page);
    await expect.poll(() => saved).toEqual([{ kids: [{ kids: [{ kids: [{ kids: [] }] }] }] }]);
  });
});

test('focus follows the row that was added, moved or left behind', async () => {
  const { page } = await openForm(Trip);
  await page.click('[name="stops[1].$down"]');
  expect(await page.locator(':focus').getAttribute('name')).toBe('stops[1].$up');
  await page.click('[name="stops[0].$remove"]');
  expect(await focused(page)).toBe('stops_2__name');
  await page.click('[name="stops.$add"]');
  expect(await focused(page)).toMatch(/^stops_n\w+__name$/);
});

test('autocomplete and validation work in a row added by the script', async () => {
  const { page, saved, posts } = await openForm(single([], Field([() => Stop])));
  await button(page, 'Add').click();
  await values(page, '[role=combobox]').toEqual(['Switzerland']);
  await page.getByRole('combobox').fill('spa');
  await page.getByRole('option').click();
  await save(page);
  await texts(page, '[data-ef-summary] a').toEqual(['X, Row 1, Name: Fill in this field']);
  await page.fill(NAMES, 'z');
  await save(page);
  await expect.poll(() => [saved, posts.length]).toEqual([[{ x: [make(Stop, { name: 'z', country: 'ES' })] }], 1]);
});
