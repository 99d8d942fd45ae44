import type { ValidationChain } from 'express-validator';
import type { Bound } from '../../rules/rule.js';
import type { FieldRule } from '../fields/compiled-field.js';
import type { AnyModel, Text } from '../fields/context.js';
import type { Decorator } from '../fields/field-options.js';
import type { FieldType } from '../fields/field-type.js';
import { ModelError } from '../model-error.js';
import type { DecoratorSource } from './annotations.js';
import { annotate, fieldDecorator } from './annotations.js';

/** What every rule takes. */
export interface RuleOptions<Model = AnyModel> {
  /** Replaces the built-in message. It may hold `{label}` and the rule's own values, such as `{max}`. */
  message?: Text<Model>;
}

function ruleDecorator(
  source: DecoratorSource,
  args: unknown[],
  rules: FieldRule[],
  type?: FieldType,
  dataType?: string,
): Decorator {
  const { message } = args.at(-1) as RuleOptions;
  return fieldDecorator(source, args, (field) => {
    field.rules.push(...rules.map((rule) => ({ message, ...rule })));
    field.isRequired ||= rules[0]?.kind === 'required';
    field.impliedType ??= type;
    field.dataType ??= dataType;
  });
}

function assertBounds(name: string, bounds: { min?: Bound; max?: Bound } | undefined): void {
  const { min, max } = bounds ?? {};
  if (min === undefined && max === undefined)
    throw new ModelError(`${name} has no bounds. Write @${name}({ min: 1, max: 50 }).`);
}

/** The field may not be blank, the list not empty, the object not missing. */
export function Required<Model = AnyModel>(options: RuleOptions<Model> = {}): Decorator {
  return ruleDecorator(Required, [options], [{ kind: 'required' }]);
}

/** Bounds the length of a text, in UTF-16 units as browsers count it, or the number of rows. */
export function Length<Model = AnyModel>(options: { min?: number; max?: number } & RuleOptions<Model>): Decorator {
  assertBounds('Length', options);
  return ruleDecorator(Length, [options], [{ kind: 'length', min: options.min, max: options.max }]);
}

/** Bounds a number, or a date by `Date`s or ISO strings. Both ends are allowed. */
export function Range<Model = AnyModel>(options: { min?: Bound; max?: Bound } & RuleOptions<Model>): Decorator {
  assertBounds('Range', options);
  return ruleDecorator(Range, [options], [{ kind: 'range', min: options.min, max: options.max }]);
}

/** A whole number. */
export function Integer<Model = AnyModel>(options: RuleOptions<Model> = {}): Decorator {
  return ruleDecorator(Integer, [options], [{ kind: 'integer' }], Number);
}

/** The text must pass `regExp.test`. Anchor it with `^` and `$` to match the whole. */
export function Pattern<Model = AnyModel>(regExp: RegExp, options: RuleOptions<Model> = {}): Decorator {
  if (!(regExp instanceof RegExp))
    throw new ModelError('Pattern takes a regular expression. Write @Pattern(/^[a-z]+$/).');
  // With `g` or `y`, a test would start where the last one ended.
  const flags = regExp.flags.replace(/[gy]/g, '');
  return ruleDecorator(Pattern, [regExp, options], [{ kind: 'pattern', source: regExp.source, flags }]);
}

/** An e-mail address. */
export function Email<Model = AnyModel>(options: RuleOptions<Model> = {}): Decorator {
  return ruleDecorator(Email, [options], [{ kind: 'email' }], String, 'EmailAddress');
}

/** An `http` or `https` address. */
export function Url<Model = AnyModel>(options: RuleOptions<Model> = {}): Decorator {
  return ruleDecorator(Url, [options], [{ kind: 'url' }], String, 'Url');
}

/** A phone number of any country, in any usual layout. */
export function Phone<Model = AnyModel>(options: RuleOptions<Model> = {}): Decorator {
  return ruleDecorator(Phone, [options], [{ kind: 'phone' }], String, 'PhoneNumber');
}

/** A card number with a right check digit. */
export function CreditCard<Model = AnyModel>(options: RuleOptions<Model> = {}): Decorator {
  return ruleDecorator(CreditCard, [options], [{ kind: 'creditCard' }], String);
}

/** The value must equal that of another property of the same object. */
export function Compare<Model = AnyModel>(otherField: string, options: RuleOptions<Model> = {}): Decorator {
  return ruleDecorator(Compare, [otherField, options], [{ kind: 'compare', other: otherField }]);
}

/** On a list: no two rows may agree in these fields, or with none named in their values. The later row gets the error. */
export function Unique(...fields: string[]): Decorator {
  return annotate({
    source: Unique,
    args: fields,
    kind: `Unique ${fields.join()}`,
    apply: (field) => field.rules.push({ kind: 'unique', fields }),
  });
}

/** The box must be ticked. */
export function MustBeTrue<Model = AnyModel>(options: RuleOptions<Model> = {}): Decorator {
  return ruleDecorator(MustBeTrue, [options], [{ kind: 'mustBeTrue' }], Boolean);
}

/**
 * A file, or on a list several. `accept` judges the name and the declared type, and with `verify` the content too.
 *
 * @example `@Upload({ accept: 'image/*,.pdf', maxBytes: 2_000_000 }) scan?: File;`
 */
export function Upload<Model = AnyModel>(
  options: { accept?: string | readonly string[]; maxBytes?: number; verify?: boolean } & RuleOptions<Model> = {},
): Decorator {
  const rules: FieldRule[] = [];
  if (options.accept) rules.push({ kind: 'fileType', accept: [options.accept].flat().join(',') });
  if (options.verify && !options.accept)
    throw new ModelError("Upload has nothing to verify against. Write @Upload({ accept: 'image/*', verify: true }).");
  if (options.verify) rules.push({ kind: 'fileContent', accept: [options.accept].flat().join(',') });
  if (options.maxBytes !== undefined) rules.push({ kind: 'fileSize', maxBytes: options.maxBytes });
  return ruleDecorator(Upload, [options], rules, File);
}

/**
 * Runs an express-validator chain on the bound value, on the server. Its sanitizers do not change the model.
 *
 * @example `@Check((chain) => chain.isISBN()) isbn = '';`
 */
export function Check<Model = AnyModel>(
  build: (chain: ValidationChain) => ValidationChain,
  options: RuleOptions<Model> = {},
): Decorator {
  return ruleDecorator(Check, [build, options], [{ kind: 'check', build }]);
}

/** Runs one of the `checks` given to `createForms`, while typing and again on submit. `with` names properties it needs. */
export function Remote<Model = AnyModel>(
  checkName: string,
  options: { with?: string | readonly string[] } & RuleOptions<Model> = {},
): Decorator {
  return ruleDecorator(
    Remote,
    [checkName, options],
    [{ kind: 'remote', name: checkName, with: [options.with ?? []].flat() }],
  );
}
