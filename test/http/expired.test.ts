import express from 'express';
import { type ActionContext, Controller, createForms, Field, Get, json, Post, redirect, view } from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import helmet from 'helmet';
import supertest from 'supertest';
import { expect, test } from 'vitest';
import { folderWith } from '../support/files.js';
import { dom } from '../support/html.js';
import { editApp, post } from '../support/http.js';

class Employee {
  @Field() name = 'old';
  @Field() salary = 987_654;
}

const views = folderWith({
  'own.eta': '<%= data.form.beginForm() %><%= data.form.validationSummary() %><%= data.form.editorForModel() %></form>',
});
const forms = createForms({ views });
const OPTIONS = { only: ['name'], prefix: 'e' } as const;

const PAGES: Record<string, (context: ActionContext) => unknown> = {
  'a bound form': ({ bind }) => bind(new Employee(), OPTIONS),
  'a helper in its data': async ({ request }) =>
    view('own', undefined, { form: await forms.html(new Employee(), request, OPTIONS) }),
  'a page of its own': async ({ request, response }) => {
    const html = await forms.html(new Employee(), request, OPTIONS);
    return response.send(`${html.beginForm()}${html.validationSummary()}${html.editorForModel()}</form>`);
  },
};

test.each(Object.entries(PAGES))(
  'where the GET gives %s, an expired post gets the same fields, names and entries',
  async (_, show) => {
    @Controller('/')
    class EmployeeController {
      @Get() show(context: ActionContext) {
        return show(context);
      }
      @Post() async save({ bind }: ActionContext) {
        return json((await bind(new Employee(), OPTIONS)).model);
      }
    }
    const app = express().use(forms.router(new EmployeeController()));
    const agent = supertest.agent(app);
    const refused = await post(agent, '/', submit((await supertest(app).get('/')).text, { 'e.name': 'typed' }));
    const page = dom(refused.text);
    expect([refused.status, page.attributes('[type=text]', 'name'), page.value('e.name')]).toEqual([
      403,
      ['e.name'],
      'typed',
    ]);
    expect(page.texts('li')).toEqual([expect.stringContaining('expired')]);
    // The token is random, and about one in 600 holds these digits.
    expect(refused.text.replace(page.value('_csrf'), '')).not.toMatch(/salary|987/i);
    expect((await post(agent, '/', submit(refused.text))).body).toEqual({ name: 'typed', salary: 987_654 });
  },
);

test("under helmet's no-referrer, an expired post keeps its entries, and one from another site gets no form", async () => {
  const site = (secret: string) => editApp(() => new Employee(), { secret }, helmet());
  const page = await site('old').agent.get('/edit');
  const send = () => post(site('new').agent, '/edit', submit(page.text, { name: 'typed' })).set('Origin', 'null');
  expect(dom((await send().set('Cookie', page.headers['set-cookie']![0]!.split(';')[0])).text).value('name')).toBe(
    'typed',
  );
  expect((await send()).text).not.toContain('typed');
});

test('a HEAD leaves the notice for the GET', async () => {
  @Controller('/')
  class NoticeController {
    @Get('/go') go() {
      return redirect('/', { notice: 'Saved' });
    }
    @Get() show() {
      return new Employee();
    }
  }
  const agent = supertest.agent(express().use(forms.router(new NoticeController())));
  await agent.get('/go');
  await agent.head('/');
  expect(dom((await agent.get('/')).text).texts('[role=status]')).toEqual(['Saved']);
});

test('forms.route answers a refused request, and hands other failures to Express', async () => {
  const app = express()
    .post(
      '/',
      forms.route(async (request, response) => response.json((await forms.bind(Employee, request)).model)),
    )
    .get(
      '/',
      forms.route(() => Promise.reject(new Error('bug'))),
    )
    .use((error: Error, _request: any, response: any, _next: any) => response.status(500).send(error.message));
  const refused = await post(supertest(app), '/', 'name=a');
  expect([refused.status, dom(refused.text).texts('h1')]).toEqual([403, ['This request was not accepted']]);
  expect((await supertest(app).get('/')).text).toBe('bug');
});
