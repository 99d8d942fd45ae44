import 'reflect-metadata';
import { parse } from 'node:querystring';
import { parseWithZod } from '@conform-to/zod/v4';
import { plainToInstance, Transform, Type } from 'class-transformer';
import { IsBoolean, IsEmail, IsInt, IsNotEmpty, Max, MaxLength, Min, validateSync } from 'class-validator';
import { body, validationResult } from 'express-validator';
import library from 'forms';
import { z } from 'zod';
import { BOOLEANS, EMAILS, each, INTEGERS, STRINGS } from './work.js';

/** Urlencoded text to typed values, or to undefined when they are not valid. */
export type Binder = (text: string) => object | undefined | Promise<object | undefined>;

const schema = z.object({
  ...each(STRINGS, () => z.string().max(50)),
  ...each(EMAILS, () => z.email().optional()),
  ...each(INTEGERS, () => z.number().int().min(0).max(1000)),
  ...each(BOOLEANS, () => z.boolean().default(false)),
});

export const conform: Binder = (text) => {
  const submission = parseWithZod(new URLSearchParams(text), { schema });
  return submission.status === 'success' ? submission.value : undefined;
};

class Decorated {
  flagA = false;
  flagB = false;
}
const decorators: Record<string, PropertyDecorator[]> = {
  ...each(STRINGS, () => [IsNotEmpty(), MaxLength(50)]),
  ...each(EMAILS, () => [IsEmail()]),
  ...each(INTEGERS, () => [Type(() => Number), IsInt(), Min(0), Max(1000)]),
  ...each(BOOLEANS, () => [Transform(({ value }) => value === 'on'), IsBoolean()]),
};
for (const [name, list] of Object.entries(decorators)) for (const decorate of list) decorate(Decorated.prototype, name);

export const classValidator: Binder = (text) => {
  const model = plainToInstance(Decorated, { ...parse(text) });
  return validateSync(model).length === 0 ? model : undefined;
};

const { fields, validators } = library;
export const formsPackage = library.create({
  ...each(STRINGS, () => fields.string({ required: true, validators: [validators.maxlength(50)] })),
  ...each(EMAILS, () => fields.email()),
  ...each(INTEGERS, () =>
    fields.number({ required: true, validators: [validators.integer(), validators.range(0, 1000)] }),
  ),
  ...each(BOOLEANS, () => fields.boolean()),
});

export const formsBinder: Binder = (text) =>
  new Promise((resolve) => {
    formsPackage
      .bind(parse(text))
      .validate((_: unknown, bound: { isValid(): boolean; data: object }) =>
        resolve(bound.isValid() ? bound.data : undefined),
      );
  });

const chains = [
  ...STRINGS.map((name) => body(name).notEmpty().isLength({ max: 50 })),
  ...EMAILS.map((name) => body(name).isEmail()),
  ...INTEGERS.map((name) => body(name).isInt({ min: 0, max: 1000 }).toInt()),
  ...BOOLEANS.map((name) => body(name).toBoolean()),
];

export const expressValidator: Binder = async (text) => {
  const request = { body: { ...parse(text) } };
  for (const chain of chains) await chain.run(request);
  return validationResult(request).isEmpty() ? request.body : undefined;
};
