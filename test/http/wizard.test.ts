import { readFileSync } from 'node:fs';
import {
  type ActionContext,
  Controller,
  createForms,
  Display,
  Field,
  Get,
  json,
  MergeEdits,
  Post,
  Wizard,
} from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import { describe, expect, test } from 'vitest';
import { Application } from '../support/application.js';
import { countries, dom, make } from '../support/html.js';
import { editApp, post, send } from '../support/http.js';

const ACCOUNT = { email: 'ada@example.com', password: 'hunter22', repeat: 'hunter22', country: 'Spain' };

async function tabOn({ agent }: { agent: any }, url = '/edit') {
  const tab = {
    response: await agent.get(url),
    get page() {
      return dom(tab.response.text);
    },
    get step() {
      return [...tab.page.texts('.ef-step-count, .ef-step-title')].join(': ');
    },
    async press(button: string, changes = {}) {
      tab.response = await send(agent, url, submit(tab.response.text, changes, { button }));
      return tab;
    },
  };
  return tab;
}
const start = async () => {
  const site = editApp(() => new Application());
  return { ...site, tab: await tabOn(site) };
};

test('it goes step by step to the answers, and only their Save is valid', async () => {
  const { tab, saved } = await start();
  expect([tab.step, tab.page.texts('title')[0]]).toEqual([
    'Step 1 of 4: Account',
    'Account – Step 1 of 4 – Application',
  ]);
  await tab.press('Next', { ...ACCOUNT, letter: new File(['Dear all'], 'letter.txt') });
  expect([tab.response.status, tab.step]).toEqual([200, 'Step 2 of 4: Work']);
  await tab.press('jobs.$add', { years: '3' });
  await tab.press('Next', { 'jobs[0].employer': 'Mill' });
  await tab.press('Next', { role: 'Baker' });
  expect(tab.page.texts('.ef-answers').join()).toMatch(/ada@example.com.*Spain.*letter.txt.*Mill.*Baker/);
  expect([saved, tab.response.text.includes('hunter22')]).toEqual([[], false]);
  await tab.press('Save');
  expect(saved).toMatchObject([{ ...ACCOUNT, country: 'ES', years: 3, jobs: [{ employer: 'Mill' }], role: 'Baker' }]);
  expect(await saved[0].letter.text()).toBe('Dear all');
});

test('Next validates this step only', async () => {
  const { tab } = await start();
  await tab.press('Next', { ...ACCOUNT, email: 'ada' });
  expect([tab.response.status, tab.step, tab.page.attributes('[aria-invalid]', 'name')]).toEqual([
    422,
    'Step 1 of 4: Account',
    ['email'],
  ]);
  expect((await tab.press('Next', { email: ACCOUNT.email })).step).toBe('Step 2 of 4: Work');
});

test('Back validates nothing, and keeps text that is not valid, the password and the file', async () => {
  const { tab, saved } = await start();
  await tab.press('Next', { ...ACCOUNT, letter: new File(['x'], 'letter.txt') });
  await tab.press('Back', { years: 'many' });
  expect([tab.response.status, tab.page.value('email'), tab.page.value('country.label')]).toEqual([
    200,
    ACCOUNT.email,
    'Spain',
  ]);
  expect(tab.response.text).toContain('Attached: letter.txt');
  expect(tab.page.texts('label[data-required]')).not.toContain('Password');
  await tab.press('Next');
  expect([tab.page.value('years'), tab.page.$$('[aria-invalid]')]).toEqual(['many', []]);
  await (await (await tab.press('Next', { years: '' })).press('Next', { role: 'Baker' })).press('Save');
  expect([saved[0].password, saved[0].letter.name]).toEqual(['hunter22', 'letter.txt']);
});

test('a step with nothing to show is skipped both ways, and Change opens a step', async () => {
  const { tab } = await start();
  expect((await tab.press('Next', { ...ACCOUNT, hasWorked: false })).step).toBe('Step 2 of 3: Wishes');
  expect((await tab.press('Back')).step).toBe('Step 1 of 3: Account');
  await (await tab.press('Next')).press('Next', { role: 'Baker' });
  expect((await tab.press('Change')).step).toBe('Step 1 of 3: Account');
});

test('two tabs do not disturb each other', async () => {
  const site = await start();
  const tabs = [site.tab, await tabOn(site)];
  for (const [at, tab] of tabs.entries())
    await tab.press('Next', { ...ACCOUNT, email: `${at}@example.com`, hasWorked: false });
  for (const tab of tabs) await (await tab.press('Next', { role: 'Baker' })).press('Save');
  expect(site.saved.map(({ email }) => email)).toEqual(['0@example.com', '1@example.com']);
});

test('a post that claims the last step, or has an altered state, saves nothing', async () => {
  const { tab, agent, saved } = await start();
  const body = new URLSearchParams(submit(tab.response.text, ACCOUNT));
  body.set('$step', '$review');
  const claimed = await post(agent, '/edit', String(body));
  expect([claimed.status, dom(claimed.text).texts('.ef-step-title')]).toEqual([422, ['Wishes']]);
  body.set('$wizard', 'altered');
  body.set('role', 'Baker');
  expect((await post(agent, '/edit', String(body))).text).toContain('This page had expired');
  expect(saved).toEqual([]);
});

test('a post with no state is validated whole, and form.step is the first step in error', async () => {
  const { forms } = await start();
  const form = await forms.bind(Application, { ...ACCOUNT, country: 'ES' });
  expect([Object.keys(form.errors), form.step]).toEqual([['role'], { name: 'Wishes', index: 2, count: 4 }]);
  expect((await forms.bind(Application, { ...ACCOUNT, country: 'ES', role: 'Baker' })).isValid).toBe(true);
});

test('with MergeEdits, what someone else saves between steps stays', async () => {
  @Wizard()
  @MergeEdits()
  class Profile {
    @Display({ group: 'One' }) name = 'Ada';
    @Display({ group: 'One' }) city = 'Oslo';
    @Display({ group: 'Two' }) job = 'Baker';
  }
  let stored = new Profile();
  const site = editApp(() => stored);
  const tab = await (await tabOn(site)).press('Next', { name: 'Eve' });
  stored = make(Profile, { city: 'Bergen', job: 'Miller' });
  await (await tab.press('Next')).press('Save');
  expect(site.saved).toEqual([{ name: 'Eve', city: 'Bergen', job: 'Miller' }]);
});

describe('a draft', () => {
  const [OLD, NEW] = ['o'.repeat(32), 'n'.repeat(32)];
  const formsWith = (...secret: string[]) => createForms({ secret, lookups: { countries } });
  class Note {
    @Field(String) title = '';
    @Field(Number) count = 0;
    @Field(String) gone = '';
  }

  test('gives a wizard back at its step, with its text and file and without its passwords', async () => {
    let draft = '';
    const { app, forms, agent } = editApp(() => new Application());
    @Controller('/drafted')
    class DraftedController {
      @Get() show({ request }: ActionContext) {
        return draft ? forms.resume(Application, draft, request) : new Application();
      }
      @Post() async save({ bind }: ActionContext) {
        const form = await bind(Application);
        if (form.isValid) return json(form.model.letter?.name);
        if (form.step?.index === 1) draft = await form.toDraft();
        return form;
      }
    }
    app.use(forms.router(new DraftedController()));
    const first = await (await tabOn({ agent }, '/drafted')).press('Next', {
      ...ACCOUNT,
      letter: new File(['x'], 'letter.txt'),
    });
    await first.press('Next', { years: 'many' });
    const tab = await tabOn({ agent }, '/drafted');
    expect([tab.step, tab.page.value('years')]).toEqual(['Step 2 of 4: Work', 'many']);
    await (await (await tab.press('Next', { years: 2 })).press('Next', { role: 'Baker' })).press('Save');
    expect([tab.step, tab.page.attributes('[aria-invalid]', 'name'), tab.page.value('email')]).toEqual([
      'Step 1 of 4: Account',
      ['password'],
      ACCOUNT.email,
    ]);
    expect(tab.response.text).toContain('Attached: letter.txt');
  });

  test('of any form opens after its model has gained and lost a field, and follows the rotation of secrets', async () => {
    const draft = await (await formsWith(OLD).bind(Note, 'title=Plans&count=x&gone=1')).toDraft();
    class Later {
      @Field(String) title = '';
      @Field(Number) count = 0;
      @Field(String) added = 'new';
    }
    const form = await formsWith(NEW, OLD).resume(Later, draft);
    expect([form.isValid, form.model]).toEqual([false, { title: 'Plans', count: 0, added: 'new' }]);
    expect((await formsWith(NEW).html(form)).valueFor('count')).toBe('x');
    expect(Buffer.from(draft.slice(2), 'base64url').includes('Plans')).toBe(false);
    await expect(formsWith(NEW).resume(Later, draft)).rejects.toThrow('cannot be opened');
    await expect(formsWith(OLD).resume(Later, `2${draft.slice(1)}`)).rejects.toThrow('Use a newer release');
  });

  test('of JSON opens too', async () => {
    const forms = formsWith(OLD);
    expect(
      (await forms.resume(Note, await (await forms.bind(Note, { title: 'Plans', count: 2 })).toDraft())).model,
    ).toMatchObject({ title: 'Plans', count: 2 });
  });

  test('of format 1, as it was stored, opens whole', async () => {
    const form = await formsWith(OLD).resume(
      Application,
      readFileSync(new URL('../released/draft-1.txt', import.meta.url), 'utf8').trim(),
    );
    expect(form.model).toMatchObject({
      email: 'ada@example.com',
      password: '',
      country: 'ES',
      years: 1200,
      jobs: [{ employer: 'Mühle' }],
    });
    expect(form.step?.name).toBe('Wishes');
  });
});
