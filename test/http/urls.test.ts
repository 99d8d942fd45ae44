import express from 'express';
import { type ActionContext, Controller, createForms, Field, Get, json } from 'express-editorfor';
import supertest from 'supertest';
import { expect, test } from 'vitest';
import { dom, single } from '../support/html.js';
import { editApp } from '../support/http.js';

type Case = [pattern: string, values: Record<string, string>, url: string];

const BOTH: Case[] = [['/:from-:to', { from: 'a-b', to: 'c-d' }, '/a%2Db-c%2Dd']];
const EXPRESS_5: Case[] = [
  ['/:a{/:b{/:c}}', { a: '1' }, '/1'],
  ['/:a{/:b{/:c}}', { a: '1', b: '2' }, '/1/2'],
  ['/:a{/:b{/:c}}', { a: '1', b: '2', c: '3' }, '/1/2/3'],
  ['/:größe', { größe: 'x l' }, '/x%20l'],
  ['/:"my id"', { 'my id': '7' }, '/7'],
  ['/:id\\:cancel', { id: '7' }, '/7:cancel'],
];
const EXPRESS_4: Case[] = [
  ['/:id(\\d+)', { id: '7' }, '/7'],
  ['/:kind(a|b)/:id(\\d+)?', { kind: 'b' }, '/b'],
  ['/:file.:ext?', { file: 'a' }, '/a'],
  ['/files/:path(*)', { path: 'a/b c' }, '/files/a/b%20c'],
  ['/files/*', { 0: 'a/b' }, '/files/a/b'],
];

test.each([...BOTH, ...('del' in express.application ? EXPRESS_4 : EXPRESS_5)])(
  'urlFor fills %s with %j, and Express routes it there',
  async (pattern, values, url) => {
    @Controller('/')
    class RouteController {
      @Get(pattern) show({ params }: ActionContext) {
        return json(params);
      }
    }
    const forms = createForms();
    const app = express().use(forms.router(new RouteController()));
    expect(forms.urlFor(RouteController, 'show', values)).toBe(url);
    expect((await supertest(app).get(url)).body).toMatchObject(values);
  },
);

test('a form that a script fetches names the URL that drew it, as the browser knows it', async () => {
  const action = async (options: object, headers: Record<string, string>) =>
    dom(
      (
        await editApp(() => new (single('', Field()))(), options)
          .agent.get('/edit?a=1&b')
          .set(headers)
      ).text,
    ).attributes('form', 'action');
  expect(await action({}, {})).toEqual([null]);
  expect(await action({}, { 'HX-Request': 'true' })).toEqual(['/edit?a=1&b']);
  expect(await action({ basePath: '/shop' }, { 'Turbo-Frame': 'a' })).toEqual(['/shop/edit?a=1&b']);
});
