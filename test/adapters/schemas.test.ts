import { toStandardJsonSchema } from '@valibot/to-json-schema';
import { type } from 'arktype';
import {
  Choices,
  Display,
  Email,
  Field,
  Integer,
  Length,
  metadataOf,
  modelFrom,
  Range,
  Required,
  toModel,
} from 'express-editorfor';
import { submit } from 'express-editorfor/testing';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { editor, forms } from '../support/html.js';

class Twin {
  @Required() @Length({ max: 5 }) a = '';
  @Field(String) @Email() b?: string;
  @Required() @Integer() @Range({ min: 1, max: 9 }) c?: number;
  @Choices(['x', 'y']) d = 'x';
  @Field() e = false;
  @Field(String, { nullable: true }) f: string | null = null;
}

const SCHEMAS: [string, any][] = [
  [
    'Zod',
    z.strictObject({
      a: z.string().min(1).max(5),
      b: z.email().optional(),
      c: z.int().positive().max(9),
      d: z.enum(['x', 'y']).default('x'),
      e: z.boolean(),
      f: z.string().nullable(),
    }),
  ],
  [
    'ArkType',
    type({
      a: 'string <= 5',
      'b?': 'string.email',
      c: '0 < number.integer <= 9',
      d: "'x' | 'y' = 'x'",
      e: 'boolean',
      f: 'string | null',
    }),
  ],
  [
    'Valibot',
    toStandardJsonSchema(
      v.object({
        a: v.pipe(v.string(), v.maxLength(5)),
        b: v.optional(v.pipe(v.string(), v.email())),
        c: v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(9)),
        d: v.optional(v.picklist(['x', 'y']), 'x'),
        e: v.boolean(),
        f: v.nullable(v.string()),
      }),
    ),
  ],
  [
    'JSON Schema',
    {
      type: 'object',
      required: ['a', 'c', 'e'],
      $defs: { c: { type: 'integer', minimum: 1, exclusiveMaximum: 10 } },
      properties: {
        a: { type: 'string', maxLength: 5 },
        b: { type: 'string', format: 'email' },
        c: { $ref: '#/$defs/c' },
        d: { enum: ['x', 'y'], default: 'x' },
        e: { type: 'boolean' },
        f: { type: ['string', 'null'] },
      },
    },
  ],
];

describe.each(SCHEMAS)('a model from %s', (_, schema) => {
  const Model: any = modelFrom(schema);
  const lines = async (model: object) =>
    // A schema counts an emoji as one character, which the attribute cannot.
    (await editor(model))
      .replace(/ maxlength="5"|"ofCharacters":true,/g, '')
      .split(/(?=<div class="ef-field)/)
      .map((each) => each.trim())
      .sort();

  test('draws and judges as its decorated twin does', async () => {
    expect(await lines(new Model())).toEqual(await lines(new Twin()));
    for (const body of ['a=toolong&b=no&c=0&d=z', 'a=&c=x', 'a=ok&b=&c=3&e=true&f=']) {
      const [ours, twin] = [await forms.bind<any>(Model, body), await forms.bind(Twin, body)];
      expect([ours.errors, { ...ours.model }]).toEqual([twin.errors, { ...twin.model }]);
    }
  });
});

test("Zod's dates, bigints, nested objects, arrays, texts and refinements are fields and rules", async () => {
  const Order = modelFrom(
    z
      .object({
        due: z.date().min(new Date('2027-01-01')).meta({ title: 'Due on', description: 'A weekday' }),
        big: z.bigint().default(3n),
        code: z
          .string()
          .regex(/^[a-z]+$/i)
          .refine((code) => code !== 'bad', 'Choose another'),
        number: z.number().readonly().default(7),
        address: z.object({ city: z.string() }),
        lines: z.array(z.object({ qty: z.number() })).max(2),
        fees: z.record(z.string(), z.number()),
      })
      .refine(({ lines }) => lines.length !== 1, { path: ['lines'], message: 'Add a second' }),
    { big: Display({ name: 'Large' }) },
  );
  expect([metadataOf(Order, 'due'), metadataOf(Order, 'big')]).toMatchObject([
    { displayName: 'Due on', description: 'A weekday' },
    { displayName: 'Large' },
  ]);
  const good = 'due=2027-02-01&code=AB&number=1&address.city=Bern&fees[a]=1';
  expect((await forms.bind(Order, good)).model).toEqual({
    due: new Date('2027-02-01'),
    big: 3n,
    code: 'AB',
    number: 7,
    address: { city: 'Bern' },
    lines: [],
    fees: { a: 1 },
  });
  expect((await forms.bind(Order, `${good.replace('AB', 'bad')}&lines[0].qty=1`)).errors).toEqual({
    code: ['Choose another'],
    lines: ['Add a second'],
  });
  expect((await forms.bind(Order, good.replace('2027', '2026'))).errors).toEqual({
    due: ['Enter Jan 1, 2027 or later'],
  });
});

test('a schema that refers to itself is one class', async () => {
  const Node: any = modelFrom({
    type: 'object',
    properties: { name: { type: 'string' }, kids: { type: 'array', items: { $ref: '#' } } },
  });
  const tree = toModel<any, object>(Node, { name: 'a', kids: [{ name: 'b' }] });
  expect(tree.kids[0]).toBeInstanceOf(Node);
  expect((await forms.bind(tree, submit(await editor(tree)))).changed).toEqual([]);
});

test.each([
  [() => modelFrom(z.object({ a: z.object({ b: z.union([z.string(), z.number()]) }) })), /field of "a.b".*\{ a: Field/],
  [() => modelFrom(z.object({ a: z.tuple([z.string()]) })), /field of "a"/],
  [() => modelFrom(z.object({ name: z.string() }), { nme: Required() } as any), /Did you mean "name"/],
  [() => modelFrom(z.string() as any), /schema of an object/],
  [() => modelFrom(v.object({}) as any), /toStandardJsonSchema/],
])('what cannot be a model throws, and says what to write (%#)', (make, message) => {
  expect(make).toThrow(message);
});
