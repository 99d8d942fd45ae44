import express from 'express';
import {
  AutoComplete,
  arrayStore,
  Choices,
  Controller,
  createForms,
  crud,
  Field,
  Key,
  Required,
} from 'express-editorfor';
import { expect, test } from 'vitest';
import { button, open, texts, values } from '../support/browser.js';
import { listen } from '../support/http.js';

class Artist {
  @Key() id = 0;
  @Required() name = '';
}

class Album {
  @Key() id = 0;
  @Field() title = '';
  @Field(() => Artist) @AutoComplete('artists') singer: Artist | null = null;
  @Field(() => Artist) @Choices('artists') writer: Artist | null = null;
  @Field([() => Artist]) @Choices('artists') guests: Artist[] = [];
}

async function start(script: boolean) {
  const [artists, albums]: any[][] = [[{ id: 1, name: 'Ada' }], []];
  const items = () => artists!.map((entity) => ({ value: entity.id, label: entity.name, entity }));
  const lookup = {
    search: ({ term }: any) => items().filter(({ label }) => label.includes(term)),
    resolve: (keys: string[]) => items().filter(({ value }) => keys.includes(String(value))),
  };
  @Controller('/artists')
  class Artists extends crud(Artist) {}
  @Controller('/albums')
  class Albums extends crud(Album) {}
  const router = createForms({ lookups: { artists: lookup } }).router(
    new Artists(arrayStore(artists)),
    new Albums(arrayStore(albums)),
  );
  const { page } = await open(`${(await listen(express().use(router))).url}/albums/new`, { javaScriptEnabled: script });
  await page.getByLabel('Title').fill('Typed first');
  return { page, albums: albums! };
}

test('a record that is added in a dialog is picked, by each kind of editor', async () => {
  const { page, albums } = await start(true);
  for (const name of ['Singer', 'Writer', 'Guests']) {
    await page.waitForFunction(() =>
      performance.getEntriesByType('resource').some((each) => each.name.includes('-adding.js')),
    );
    await page.getByRole('link', { name: `Add new: ${name}` }).click();
    const form = page.frameLocator('dialog iframe');
    await form.getByLabel('Name').fill(`<${name}> & co`);
    await form.getByRole('button', { name: 'Save' }).click();
    await texts(page, 'dialog').toEqual([]);
  }
  await values(page, '#title, #singer').toEqual(['Typed first', '<Singer> & co']);
  await button(page, 'Save').first().click();
  await texts(page, 'dd a').toEqual(['<Singer> & co', '<Writer> & co', '<Guests> & co']);
  expect(albums[0].title).toBe('Typed first');
});

test('with no script it is added in another tab, and nothing typed is lost', async () => {
  const { page } = await start(false);
  const [tab] = await Promise.all([
    page.context().waitForEvent('page'),
    page.getByRole('link', { name: 'Add new: Singer' }).click(),
  ]);
  await tab.getByLabel('Name').fill('Bo');
  await button(tab, 'Save').click();
  await texts(tab, 'h1').toEqual(['Bo']);
  await page.fill('#singer', 'Bo');
  await button(page, 'Save').first().click();
  await texts(page, 'h1, dd a').toEqual(['Typed first', 'Bo']);
});
