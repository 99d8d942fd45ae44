import express from 'express';
import {
  type ActionContext,
  AutoComplete,
  arrayStore,
  Controller,
  createForms,
  crud,
  DataType,
  Display,
  defineModel,
  Field,
  Get,
  Key,
  Post,
  Remote,
  RequiredIf,
  Scaffold,
  ShowIf,
  When,
  Wizard,
} from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import fc from 'fast-check';
import supertest from 'supertest';
import { expect, test } from 'vitest';
import { DATABASES, entity, serve } from '../support/databases.js';
import { countries, dom, editor, make } from '../support/html.js';
import { post } from '../support/http.js';

const RUNS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 4) };
const isAdmin = (_: unknown, { request }: any) => request?.query.admin === '1';
const isOpen = (row: any) => row.name === 'open';
const nowhere = () => Scaffold({ display: false, edit: false });

const WAYS: Record<string, () => unknown> = {
  'ShowIf, by the request': () => ShowIf(isAdmin),
  'ShowIf, by the row': () => ShowIf(isOpen),
  'When and Scaffold, by the request': () =>
    When((row: unknown, context: unknown) => !isAdmin(row, context), nowhere()),
  'When and Scaffold, by the row': () => When((row: unknown) => !isOpen(row), nowhere()),
  'When and ShowIf': () => When(() => true, ShowIf(isAdmin)),
  Password: () => DataType('Password'),
};
const QUERIES = [
  '',
  'sort=secret',
  'sort=-secret',
  'q=1',
  'q=7',
  'filter.secret=1',
  'filter.secret.from=5',
  'filter.secret.to=5',
];
const URLS = [
  ...QUERIES.flatMap((query) => [`?${query}`, `?${query}&format=csv`]),
  '/1',
  '/1/edit',
  '/1/delete',
  '/new',
];

/** Every page and file of a table whose first column and default order are the hidden field. */
async function pagesOf(way: string, type: any, secrets: number[]) {
  class Person {}
  defineModel(Person, { secret: [Field(type), WAYS[way]?.()], id: [Field(Number), Key()], name: Field(String) } as any);
  const options = {
    columns: ['secret', 'name'],
    search: ['secret', 'name'],
    sort: 'secret',
    filters: way === 'Password' ? [] : ['secret'],
    csv: true,
  };
  @Controller('/people')
  class People extends crud(Person, options as any) {}
  const rows = secrets.map((secret, at) => ({ id: at + 1, name: `n${at}`, secret: type(secret) }));
  const app = express().use(
    createForms({ csrf: false, cache: true, secret: 'x'.repeat(32) }).router(new People(arrayStore(rows))),
  );
  const get = (url: string) => supertest(app).get(`/people${url}`).expect(200);
  return { get, texts: (await Promise.all(URLS.map(get))).map(({ text }) => text) };
}

test.each(Object.keys(WAYS))('no page, file, match or order depends on a value that is hidden by %s', async (way) => {
  const anySecrets = fc.uniqueArray(fc.integer({ min: 1, max: 9 }), { minLength: 3, maxLength: 3 });
  const property = fc.asyncProperty(fc.constantFrom(String, Number), anySecrets, async (type, secrets) => {
    const [one, other] = [
      await pagesOf(way, type, secrets),
      await pagesOf(
        way,
        type,
        secrets.map((each) => 10 - each),
      ),
    ];
    expect(one.texts).toEqual(other.texts);
  });
  await fc.assert(property, RUNS);
});

test('a hidden value reaches no script through a lookup, a check or a condition', async () => {
  class Person {
    @ShowIf(isAdmin) @Field() grade = '';
    @AutoComplete('countries', { dependsOn: 'grade' }) country = '';
    @Remote('free', { with: 'grade' }) @RequiredIf({ grade: 'C' }) name = '';
  }
  const forms = createForms({ lookups: { countries }, checks: { free: () => true } });
  expect(await editor(make(Person, { grade: 'A' }), forms)).toBe(await editor(make(Person, { grade: 'B' }), forms));
});

test('a request that may see the field has its column, its order and its filter', async () => {
  const { get } = await pagesOf('ShowIf, by the request', Number, [7, 3, 9]);
  const cells = async (query: string) => dom((await get(query)).text).texts('tbody td:first-child');
  expect([await cells('?admin=1&sort=-secret&filter.secret.from=5'), await cells('')]).toEqual([
    ['9', '7'],
    ['n0', 'n1', 'n2'],
  ]);
});

test.each(DATABASES)('a condition and can judge a row with its eager relations, on %s', async (kind) => {
  const Dept = entity('Dept', { isSecret: 'boolean' });
  const dept = { to: () => Dept, eager: true, field: false };
  const Person = entity('Person', {
    name: 'text',
    pay: { type: 'int', field: ShowIf((row: any) => !row.dept?.isSecret) },
    dept,
  });
  const Desk = entity('Desk', { name: 'text', dept });
  const tables = {
    person: { csv: true },
    desk: { can: (action: string, _: unknown, row: any) => action !== 'edit' || !row.dept.isSecret },
  };
  const { sql, page } = await serve(kind, [Dept, Person, Desk], { tables });
  await sql('INSERT INTO dept ("isSecret") VALUES (true), (false)');
  await sql(`INSERT INTO person (name, pay, "deptId") VALUES ('a', 777, 1), ('b', 555, 2)`);
  await sql(`INSERT INTO desk (name, "deptId") VALUES ('a', 1), ('b', 2)`);
  expect(dom(await page('/person')).texts('tbody td:nth-child(2)')).toEqual(['', '555']);
  expect(await page('/person?format=csv')).toContain('a,\r\nb,555');
  expect(dom(await page('/desk')).attributes('a[href$=edit]', 'href')).toEqual(['/desk/2/edit']);
});

test("a wizard's last page shows only what the form is narrowed to", async () => {
  class Employee {
    @Field() name = 'Ada';
    @Field() salary = 987654;
  }
  @Wizard()
  class Hire {
    @Display({ group: 'Who' }) @Field(() => Employee) employee = new Employee();
  }
  const [forms, only] = [createForms({ csrf: false }), ['employee.name']];
  @Controller('/hire')
  class Hires {
    @Get() show({ bind }: ActionContext) {
      return bind(new Hire(), { only });
    }
    @Post() save({ bind }: ActionContext) {
      return bind(new Hire(), { only });
    }
  }
  const agent = supertest(express().use(forms.router(new Hires())));
  const last = await post(agent, '/hire', submit((await agent.get('/hire')).text));
  expect(dom(last.text).texts('section dd dd')).toEqual(['Ada']);
});
