import { randomUUID } from 'node:crypto';
import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import { modelFrom } from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import * as v from 'valibot';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { editor, forms } from '../support/html.js';

const zod = (x: any) => z.object({ x });
const valibot = (x: any) => toStandardJsonSchema(v.object({ x }));
const plain = (x: object, more = {}) => ({ type: 'object', properties: { x }, ...more });
const bind = (schema: any, text: string) => forms.bind<any>(modelFrom(schema), new URLSearchParams({ x: text }));

test.each([
  ['Zod', zod(z.uuid().default(() => randomUUID()))],
  ['Valibot', valibot(v.optional(v.string(), () => randomUUID()))],
  ['ArkType', type({ x: type('string').default(() => randomUUID()), rows: type({ y: 'string' }).array() })],
])('a default that is a function gives each instance its own, with %s', (_, schema) => {
  const Model = modelFrom(schema as any) as any;
  expect(new Set([new Model().x, new Model().x].map((id) => id.length && id)).size).toBe(2);
});

test.each([
  [{ type: 'string', format: 'email', pattern: '@corp' }, 'a@corp.com', ['a@else.com', 'x @corp']],
  [{ type: 'array', items: { type: 'string', maxLength: 2 }, maxItems: 5 }, 'ab', ['abc']],
  [{ allOf: [{ type: 'number', maximum: 5 }, { maximum: 9 }] }, '5', ['6']],
  [{ allOf: [{ type: 'string', pattern: '^a' }, { pattern: 'b$' }] }, 'ab', ['a', 'b']],
  [
    {
      allOf: [
        { type: 'integer', multipleOf: 2 },
        { type: 'number', multipleOf: 3 },
      ],
    },
    '6',
    ['4', '9'],
  ],
  [{ allOf: [{ enum: ['a', 'b'] }, { enum: ['b', 'c'] }] }, 'b', ['a', 'c']],
  [{ type: 'number', minimum: 5, exclusiveMinimum: 1 }, '5', ['2']],
  [{ type: 'number', minimum: 1, exclusiveMinimum: 5 }, '5.5', ['5', '2']],
  [{ type: 'number', minimum: 5, exclusiveMinimum: true }, '5.5', ['5']],
  [{ type: 'number', multipleOf: 0.01 }, '1234567.89', ['1234567.891']],
  [{ type: 'string', minLength: 2, maxLength: 2 }, '😀😀', ['😀', 'abc']],
  [{ type: 'string', format: 'uuid' }, randomUUID(), ['abc']],
])('all of %j holds', async (x, good, bad) => {
  const verdicts = await Promise.all([good, ...bad].map(async (text) => (await bind(plain(x), text)).isValid));
  expect(verdicts).toEqual([true, ...bad.map(() => false)]);
});

test.each([
  ['"not" in "x"', plain({ type: 'string', not: { const: 'a' } })],
  ['"contains" in "x"', plain({ type: 'array', items: { type: 'string' }, contains: { const: 'a' } })],
  ['"dependentRequired" in the schema', plain({ type: 'string' }, { dependentRequired: { x: ['y'] } })],
  ['"anyOf" or "oneOf"', plain({ type: 'string' }, { oneOf: [{ required: ['x'] }, { required: ['y'] }] })],
  ['$ref "other.json"', plain({ type: 'string', $ref: 'other.json' })],
])('a keyword that is not enforced throws: %s', (text, schema) => {
  expect(() => modelFrom(schema)).toThrow(text);
});

test('$ref beside properties gives both, in a schema that refers to itself too', () => {
  const $defs = { base: { type: 'object', properties: { a: { type: 'string' } }, required: ['a'] } };
  const Model = modelFrom({ $ref: '#/$defs/base', $defs, properties: { next: { $ref: '#' } } });
  expect(new Model()).toEqual({ a: '', next: undefined });
});

test.each([
  [valibot(v.pipe(v.string(), v.isoDateTime())), '2027-01-01T09:30', '2027-01-01T09:30'],
  [valibot(v.pipe(v.string(), v.isoTimestamp())), '2027-01-01T09:30', '2027-01-01T09:30:00.000Z'],
  [zod(z.iso.datetime({ precision: 0 })), '2027-01-01T09:30', '2027-01-01T09:30:00Z'],
  [zod(z.iso.datetime({ precision: 6 })), '2027-01-01T09:30', '2027-01-01T09:30:00.000000Z'],
  [
    zod(
      z
        .string()
        .toLowerCase()
        .regex(/^[a-z]+$/),
    ),
    'ABC',
    'ABC',
  ],
  [valibot(v.pipe(v.string(), v.toUpperCase(), v.regex(/^[A-Z]+$/))), 'abc', 'abc'],
  [zod(z.string().max(2)), '😀😀', '😀😀'],
])('what the schema accepts passes, and comes back untouched (%#)', async (schema, text, held) => {
  const form = await bind(schema, text);
  expect([form.errors, form.model.x]).toEqual([{}, held]);
  expect((await forms.bind(form.model, submit(await editor(form.model)))).changed).toEqual([]);
});

test('the schema still refuses what its transform does not mend', async () => {
  expect(
    (
      await bind(
        zod(
          z
            .string()
            .toLowerCase()
            .regex(/^[a-z]+$/),
        ),
        'A1',
      )
    ).isValid,
  ).toBe(false);
});

test.each([
  [type({ x: 'string' }).pipe((each) => each), 'a'],
  [zod(z.url().overwrite((text) => new URL(text).href)), 'https://example.com'],
  [plain({ type: 'string', format: 'date-time', pattern: '^2026-.*Z$' }), '2026-05-01T10:00'],
])('a pipe, a transform that throws, and a narrow date pattern work (%#)', async (schema, text) => {
  expect((await bind(schema, text)).errors).toEqual({});
});
