import type { AnyModel, FieldContext } from '../fields/context.js';
import type { ChoiceFunction, Decorator, ValueBinder } from '../fields/field-options.js';
import { type FieldType, type ModelClass, typeOfValue } from '../fields/field-type.js';
import { type ChoiceLabels, type ChoiceList, toOptions } from '../instances/choices.js';
import { fieldDecorator } from './annotations.js';

/** The options of `Field`. */
export interface FieldOptions {
  /** A blank entry binds to null, and a boolean gets a third state. */
  nullable?: boolean;
  /** What a blank entry binds to, where the initial value does not say: `''` or `false`. */
  blank?: '' | false;
  /** A post can edit the rows of this list or dictionary, but cannot add, remove or move any. */
  fixed?: boolean;
  /** `false` keeps the white space around a text, such as the indentation of its first line. */
  trim?: boolean;
  /**
   * On a list: the property of each row that holds its position, from 0. With `false` the rows cannot be moved, and
   * with `true` they can, where a convention would say otherwise.
   */
  order?: string | boolean;
}

/**
 * Makes a property a field, and gives its type where nothing else tells it.
 *
 * @example `@Field([() => Line]) lines: Line[] = [];`
 */
export function Field(type?: FieldType, options: FieldOptions = {}): Decorator {
  return fieldDecorator(Field, [type, options], (field) => {
    field.declaredType = type;
    field.nullable = options.nullable;
    field.declaredBlank = options.blank;
    field.fixed = options.fixed ?? false;
    field.trim = options.trim ?? true;
    field.rowOrder = options.order;
  });
}

/**
 * Limits a field to the members of an enum or a list, or to the items of a lookup, shown as a select, or on a list as checkboxes.
 * `labels` gives texts by member name or by value.
 *
 * @example `@Choices(Status, { labels: { OnHold: 'Waiting' } }) status = Status.Open;`
 */
export function Choices<Model = AnyModel>(
  source: string | ChoiceList | ((model: Model, context: FieldContext) => ChoiceList | PromiseLike<ChoiceList>),
  options: { labels?: ChoiceLabels<Model>; dependsOn?: string | readonly string[] } = {},
): Decorator {
  const { labels = {} } = options;
  return fieldDecorator(Choices, [source, options], (field) => {
    if (typeof source === 'string') {
      field.choices = { lookup: source, dependsOn: [options.dependsOn ?? []].flat() };
      return;
    }
    if (typeof source === 'function') {
      const choices: ChoiceFunction = (model, context) => {
        const list = source(model, context) as PromiseLike<ChoiceList>;
        return typeof list?.then === 'function'
          ? Promise.resolve(list).then((each) => toOptions(each, labels))
          : toOptions(list as never, labels);
      };
      // One that takes no arguments is awaited once for all rows.
      field.choices = Object.defineProperty(choices, 'length', { value: source.length });
      return;
    }
    field.choices = toOptions(source, labels);
    field.impliedType =
      typeOfValue(field.choices.find(({ value }) => value !== null && value !== '')?.value) ?? field.impliedType;
  });
}

/**
 * Marks the field that tells a row from the others. It is posted hidden to find the stored row, and never changed.
 * With `editable: 'new'` it is typed while the row is new, and locked afterwards.
 */
export function Key(options?: { editable?: 'new' }): Decorator {
  return fieldDecorator(Key, options ? [options] : [], (field) => {
    field.isKey = true;
    field.isNaturalKey = options?.editable === 'new';
    if (field.isNaturalKey) field.isRequired = true;
    else field.templateHint ??= 'HiddenInput';
  });
}

/**
 * Lets a field, or each row of a list, be one of several classes. No other class is ever made from a post.
 *
 * @example `@OneOf({ server: () => Server, disk: () => Disk }) device?: Server | Disk;`
 */
export function OneOf(subtypes: Readonly<Record<string, () => ModelClass>>): Decorator {
  return fieldDecorator(OneOf, [subtypes], (field) => {
    field.subtypes = subtypes;
    field.impliedType = Object;
  });
}

/** The name under which the field is posted. Paths and errors keep the property's name. */
export function Alias(wireName: string): Decorator {
  return fieldDecorator(Alias, [wireName], (field) => {
    field.wireName = wireName;
  });
}

/** Thrown by a binder's `parse` to refuse a text, or by a store to refuse a form. The person reads the message. */
export class InputError extends Error {
  override name = 'InputError';
  /** From a store: the field that the message belongs to. */
  readonly path: string | undefined;

  constructor(message?: string, options?: { path?: string; cause?: unknown }) {
    super(message, options);
    this.path = options?.path;
  }
}

/** Edits a value of your own type in one text box. On a class, it serves every field of that type. */
export function Binder<Value>(binder: ValueBinder<Value>): Decorator {
  return fieldDecorator(Binder, [binder], (field) => {
    field.binder = binder;
  });
}
