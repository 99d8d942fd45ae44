import { Choices, Field, Key, OneOf, Required, RequiredIf, ShowIf } from 'express-editorfor';
import { describe, expect, test } from 'vitest';
import { button, openForm, SCRIPT_ON_AND_OFF, save, texts } from '../support/browser.js';
import { make, single } from '../support/html.js';

class Buyer {
  @Choices(['person', 'company']) kind = 'person';
  @ShowIf({ kind: 'company' }) @Required() vat = '';
  @ShowIf({ kind: 'company' }) isExempt = true;
  @ShowIf({ kind: 'company', isExempt: false }) rate = 1;
  @Field() wantsCall = false;
  @RequiredIf('wantsCall') phone = '';
}

describe.each(SCRIPT_ON_AND_OFF)('%s', (_, script) => {
  test('a field that a choice reveals is asked for, and those beside it keep their values', async () => {
    const { page, saved } = await openForm(Buyer, { script });
    await page.selectOption('#kind', 'company');
    await save(page);
    await texts(page, '[data-ef-summary] a').toEqual(['Vat: Fill in this field']);
    await page.fill('#vat', 'CH1');
    await save(page);
    await expect.poll(() => saved).toEqual([make(Buyer, { kind: 'company', vat: 'CH1' })]);
  });

  test('a required field does not hold the form back once its condition is lifted', async () => {
    class Company extends Buyer {
      override kind = 'company';
      override wantsCall = true;
    }
    const { page, saved } = await openForm(Company, { script });
    await page.selectOption('#kind', 'person');
    await page.uncheck('#wantsCall');
    await save(page);
    await expect.poll(() => saved.length).toBe(1);
  });

  test('a OneOf changes its type, keeping its key and what the types share', async () => {
    class Device {
      @Key() id = 0;
      @Field() name = '';
    }
    class Server extends Device {
      @Required() host = '';
    }
    class Disk extends Device {
      @Field() size = 1;
    }
    const { page, saved, posts } = await openForm(
      single([make(Server, { id: 5 })], OneOf({ server: () => Server, disk: () => Disk })),
      { script },
    );
    await page.getByLabel('Name').fill('kept');
    await page.getByLabel('Type').selectOption('disk');
    if (!script) await button(page, 'Change type').click();
    await page.getByLabel('Size').fill('4');
    expect(posts).toHaveLength(script ? 0 : 1);
    await save(page);
    await expect.poll(() => saved[0]?.x).toStrictEqual([make(Disk, { id: 5, name: 'kept', size: 4 })]);
  });
});

test('ShowIf and RequiredIf follow the form live, inside a new row too', async () => {
  const { page, posts } = await openForm(single([], Field([() => Buyer])));
  await button(page, 'Add').click();
  const shown = texts(page, 'label:visible');
  await page.getByLabel('Kind').selectOption('company');
  await page.getByLabel('Is exempt').uncheck();
  await shown.toEqual(['Kind', 'Vat', 'Is exempt', 'Rate', 'Wants call', 'Phone']);
  await page.getByLabel('Kind').selectOption('person');
  await shown.toEqual(['Kind', 'Wants call', 'Phone']);
  await page.getByLabel('Wants call').check();
  await save(page);
  await texts(page, 'label[data-required]:visible, .ef-message > span').toEqual([
    'Kind',
    'Phone',
    'Fill in this field',
  ]);
  await page.getByLabel('Wants call').uncheck();
  await texts(page, 'label[data-required]:visible, .ef-message > span').toEqual(['Kind']);
  expect(posts).toEqual([]);
});
