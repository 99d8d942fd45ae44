import type { FieldDefinition } from '../fields/compiled-field.js';
import type { Decorator, StandardSchema } from '../fields/field-options.js';
import type { AnyClass } from '../fields/field-type.js';
import { ModelError } from '../model-error.js';
import type { DecoratorSource } from './annotations.js';
import { annotate, annotationOf, fieldDecorator } from './annotations.js';

/**
 * On a class: runs a Standard Schema on the bound instance, and puts its issues on their fields. With
 * `skipInvalid`, a field that has broken one of its own rules gets no more.
 */
export function Validate(schema: StandardSchema, { skipInvalid = false }: { skipInvalid?: boolean } = {}): Decorator {
  if (!schema?.['~standard'])
    throw new ModelError('Validate takes a Standard Schema. Write @Validate(z.object({ ... })).');
  return fieldDecorator(Validate, [schema], (model) => {
    model.schemas.push({ schema, skipInvalid });
  });
}

/** On a class: its properties borrow the annotations of another class's fields of the same name. */
export function MetadataType(other: () => AnyClass): Decorator {
  return fieldDecorator(MetadataType, [other], (model) => {
    model.borrowsFrom = other;
  });
}

/**
 * Makes a decorator of your own. Where a function makes it, pass that function as `source`: `hasDecorator`
 * then knows it by that, and a subclass's use replaces an inherited one.
 *
 * @example const Stars = defineDecorator((field) => { field.templateHint = 'Stars'; });
 */
export function defineDecorator(apply: (field: FieldDefinition) => void, source?: DecoratorSource): Decorator {
  return annotate({ source, args: [], kind: source, apply });
}

/**
 * Annotates a class with plain calls, so it needs no compiler and can be a class you cannot edit.
 *
 * @example defineModel(Account, { name: [Required(), Length({ max: 50 })] }, [Display({ name: 'Your account' })])
 */
export function defineModel<Class extends AnyClass<object>>(
  type: Class,
  fields: { [Name in keyof InstanceType<Class>]?: Decorator | readonly Decorator[] },
  classDecorators: readonly Decorator[] = [],
): Class {
  const lastFirst = (decorators: unknown): Decorator[] =>
    ([decorators ?? []].flat() as Decorator[]).map((each) => annotationOf(each).decorator).reverse();
  for (const [name, decorators] of Object.entries(fields)) {
    for (const decorator of lastFirst(decorators)) decorator(type.prototype, name);
  }
  for (const decorator of lastFirst(classDecorators)) decorator(type);
  return type;
}

/**
 * On a class: a post changes only what the person changed, so that it undoes nothing that someone else has saved
 * meanwhile. Where both changed a value, the field gets an error. The GET must show the stored instance as it is.
 */
export function MergeEdits(): Decorator {
  return fieldDecorator(MergeEdits, [], (model) => {
    model.mergesEdits = true;
  });
}

/**
 * On a class: the fields that a record is called by, in titles, cells and lookups. A relation to it is searched and sorted by them.
 *
 * @example `@DisplayColumn('firstName', 'lastName') class Customer {}`
 */
export function DisplayColumn(...fields: string[]): Decorator {
  if (fields.length === 0 || fields.some((name) => typeof name !== 'string'))
    throw new ModelError("DisplayColumn takes the names of fields. Write @DisplayColumn('name').");
  return fieldDecorator(DisplayColumn, fields, (model) => {
    model.displayColumns = fields;
  });
}
