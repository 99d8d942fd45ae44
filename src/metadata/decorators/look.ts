import type { DisplayFormatOptions } from '../../text/converters/converter.js';
import type { AnyModel, Text } from '../fields/context.js';
import type { Decorator, Width } from '../fields/field-options.js';
import { ModelError } from '../model-error.js';
import { annotate, fieldDecorator } from './annotations.js';

/** The options of `Display`. */
export interface DisplayOptions<Model = AnyModel> {
  /** The label. By default, the property's name in words. */
  name?: Text<Model>;
  /** The heading of a table column. */
  shortName?: Text<Model>;
  description?: Text<Model>;
  /** The placeholder. */
  prompt?: Text<Model>;
  /** Fields of one group share a fieldset with this legend. */
  group?: Text<Model>;
  /** Lower comes first. Fields without one count as 10,000. */
  order?: number;
  /** The share of a line that the field takes. Such fields stand side by side, and stack on a phone. */
  width?: Width;
  /** On a list: the text of its Add button. */
  addLabel?: Text<Model>;
}

const WIDTHS: unknown[] = ['half', 'third', 'quarter', undefined];

/** The texts and the place of a field. On a class, `name` is the title of its scaffolded pages. */
export function Display<Model = AnyModel>(options: DisplayOptions<Model>): Decorator {
  const { name, shortName, description, prompt, group, order, width, addLabel } = options as DisplayOptions;
  if (!WIDTHS.includes(width)) throw new ModelError(`"${width}" is not a width. Write 'half', 'third' or 'quarter'.`);
  return fieldDecorator(Display, [options], (field) => {
    field.displayName = name ?? field.displayName;
    field.shortName = shortName ?? field.shortName;
    field.description = description ?? field.description;
    field.prompt = prompt ?? field.prompt;
    field.group = group ?? field.group;
    field.order = order ?? field.order;
    field.width = width ?? field.width;
    field.addLabel = addLabel ?? field.addLabel;
  });
}

/** The built-in data types. Any other name picks your template of that name, where there is one. */
export type DataTypeName =
  | 'MultilineText'
  | 'Password'
  | 'EmailAddress'
  | 'Url'
  | 'PhoneNumber'
  | 'Currency'
  | 'Date'
  | 'Time'
  | 'DateTime'
  | 'LocalDateTime'
  | 'Month'
  | 'Color'
  | (string & {});

/** What kind of text, number or date a field holds. It picks the template and how the text is read. */
export function DataType(name: DataTypeName): Decorator {
  return fieldDecorator(DataType, [name], (field) => {
    field.dataType = name;
  });
}

/**
 * How a number or date is displayed. An editor never rounds.
 *
 * @example `@DisplayFormat({ currency: 'EUR', nullText: 'No limit' })`
 */
export function DisplayFormat(options: DisplayFormatOptions): Decorator {
  return fieldDecorator(DisplayFormat, [options], (field) => {
    field.format = options;
  });
}

/** The template to use, by name. It must exist among the editors; a display without it falls back. */
export function UIHint(template: string): Decorator {
  return fieldDecorator(UIHint, [template], (field) => {
    field.templateHint = template;
  });
}

/** Posts the field in a hidden input. With `displayValue`, its label and value show too. A post can change it. */
export function HiddenInput(options: { displayValue?: boolean } = {}): Decorator {
  return fieldDecorator(HiddenInput, [options], (field) => {
    field.templateHint = 'HiddenInput';
    field.showsHiddenValue = options.displayValue ?? false;
  });
}

/** Leaves a field out of generated forms, where it is then never bound, or out of generated displays. */
export function Scaffold(options: { edit?: boolean; display?: boolean }): Decorator {
  return fieldDecorator(Scaffold, [options], (field) => {
    field.inEditor = options.edit ?? field.inEditor;
    field.inDisplay = options.display ?? field.inDisplay;
  });
}

/** A value for templates and conditions to read from `additionalValues`. */
export function AdditionalMetadata(key: string, value: unknown): Decorator {
  return annotate({
    source: AdditionalMetadata,
    args: [key, value],
    kind: `AdditionalMetadata ${key}`,
    apply(field) {
      field.additionalValues[key] = value;
    },
  });
}

/** A hidden value that must come back as the server drew it for this model and field. Else the request is refused. */
export function Signed(): Decorator {
  return fieldDecorator(Signed, [], (field) => {
    field.isSigned = true;
    field.templateHint ??= 'HiddenInput';
  });
}
