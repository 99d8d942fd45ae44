import { Check, createForms, Field, ReadOnly, Remote, Required, Validate } from 'express-editorfor';
import { body } from 'express-validator';
import * as v from 'valibot';
import { expect, test, vi } from 'vitest';
import { z } from 'zod';
import { forms, outcome, single } from '../support/html.js';
import { editApp, fillIn } from '../support/http.js';

class Stay {
  @Required() name = '';
  @Field() start = new Date('2024-01-10');
  @Field() end = new Date('2024-01-20');
  async validate() {
    return this.end < this.start ? [{ path: 'end', message: 'End after the start' }] : [];
  }
}

test('field errors and model errors come at once, nested ones too', async () => {
  expect(Object.keys((await forms.bind(Stay, 'name=&end=2024-01-01')).errors)).toEqual(['name', 'end']);
  const form = await forms.bind(single([], Field([() => Stay])), 'x[5].name=&x[5].end=2024-01-01');
  expect(form.errors).toEqual({ 'x[0].name': ['Fill in this field'], 'x[0].end': ['End after the start'] });
});

test('only leaves out the errors of other fields', async () => {
  expect((await forms.bind(Stay, 'start=2025-01-01', { only: ['start'] })).isValid).toBe(true);
});

test('Check runs any express-validator chain, and passes blank', async () => {
  const Isbn = single(
    '',
    Check((chain) => chain.isISBN(), { message: 'Enter an ISBN' }),
  );
  expect([await outcome(Isbn, '9780306406157'), await outcome(Isbn, '1'), await outcome(Isbn, '')]).toEqual([
    '9780306406157',
    ['Enter an ISBN'],
    '',
  ]);
  expect(
    await outcome(
      single(
        0,
        Check((chain) => chain.custom(async (n) => n % 2 === 0 || Promise.reject('Odd'))),
      ),
      '3',
    ),
  ).toEqual(['Odd']);
});

test("errors of express-validator middleware join the form's", async () => {
  const express = (await import('express')).default;
  const rules = [
    express.urlencoded(),
    body('name').trim().toUpperCase().isLength({ min: 3 }).withMessage('Longer'),
    body('code', 'No code').exists(),
  ];
  const { agent } = editApp(() => new Stay(), { csrf: false }, rules);
  const response = await agent.post('/edit').accept('json').type('form').send('name=ab');
  expect(response.body.errors).toEqual({ name: ['Longer'], '': ['No code'] });
  expect((await fillIn(agent, '/edit', { name: 'ab' })).text).toContain('value="AB"');
});

test('Remote runs on submit with the values it names, after the other rules', async () => {
  const free = vi.fn(async (name: string, { values }: any) => name !== 'ada' || values.id === 1 || 'Taken');
  class User {
    id = 2;
    @Required() @Remote('free', { with: 'id' }) name = '';
  }
  const checked = createForms({ checks: { free } });
  expect((await checked.bind(User, 'name=ada')).errors).toEqual({ name: ['Taken'] });
  expect((await checked.bind(User, 'name=bob')).isValid).toBe(true);
  await checked.bind(User, 'name=');
  expect(free).toHaveBeenCalledTimes(2);
});

test.each([undefined, false, '', 1])('a check that answers %j has not passed', async (answer) => {
  expect(
    (await createForms({ checks: { odd: () => answer as never } }).bind(single('', Remote('odd')), 'x=a')).isValid,
  ).toBe(false);
});

test.each([
  ['Zod', z.object({ id: z.number().min(1), tags: z.array(z.string().min(2, 'Short')), n: z.number().min(5) })],
  [
    'Valibot',
    v.object({
      id: v.pipe(v.number(), v.minValue(1)),
      tags: v.array(v.pipe(v.string(), v.minLength(2, 'Short'))),
      n: v.pipe(v.number(), v.minValue(5)),
    }),
  ],
])('Validate puts the issues of a %s schema on the fields on offer', async (_, schema) => {
  @Validate(schema)
  class Post {
    @ReadOnly() id = 0;
    @Field([String]) tags = [];
    @Field() n = 0;
  }
  expect((await forms.bind(Post, 'tags=ok&tags=x&n=abc')).errors).toEqual({
    'tags[1]': ['Short'],
    n: ['Enter a number, like 1,234.5'],
  });
});
