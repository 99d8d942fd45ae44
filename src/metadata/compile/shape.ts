import { CLASS, membersOf } from '../decorators/annotations.js';
import type { CompiledField, FieldBuilder } from '../fields/compiled-field.js';
import { type AnyClass, classOf, type FieldType, SCALAR_TYPES, typeOfValue } from '../fields/field-type.js';
import { ModelError } from '../model-error.js';
import { applyTo, newBuilder } from './builder.js';

/** A field's type, with the layers of lists and dictionaries told apart. */
export interface Shape {
  kind: CompiledField['shape'];
  type: CompiledField['type'];
  of?: Shape;
  isRelation?: boolean;
  /** What the decorators on the type's own class say. */
  defaults?: FieldBuilder;
}

/** The effect of the decorators on a class itself. */
export function classBuilder(type: AnyClass): FieldBuilder {
  return applyTo(newBuilder(type, type.name), membersOf(type).get(CLASS)?.annotations ?? []);
}

function hasFields(type: AnyClass): boolean {
  return [...membersOf(type)].some(([name, { isMethod }]) => name !== CLASS && !isMethod);
}

function toShape(declared: FieldType, field: FieldBuilder): Shape {
  const where = `${field.containerType.name}.${field.name}`;
  if (Array.isArray(declared)) return { kind: 'list', type: Array, of: toShape(declared[0], field) };
  if (declared && 'mapOf' in Object(declared)) {
    return { kind: 'map', type: Map, of: toShape((declared as { mapOf: FieldType }).mapOf, field) };
  }
  const type = classOf(declared);
  if (!type)
    throw new ModelError(
      `${where} has a type that is not a class. Write @Field(String), @Field([String]) or @Field(() => Model).`,
    );
  if (SCALAR_TYPES.has(type) || field.decimal?.as) return { kind: 'scalar', type };
  const defaults = classBuilder(type);
  if (field.binder ?? defaults.binder) return { kind: 'scalar', type, defaults };
  const isPicked = field.choices !== undefined || field.suggestions?.freeText === false;
  if (isPicked && !field.subtypes && type !== Object && hasFields(type))
    return { kind: 'scalar', type, isRelation: true };
  if (field.subtypes || defaults.subtypes || defaults.borrowsFrom || hasFields(type))
    return { kind: 'object', type, defaults };
  if (type === Map || type === Object)
    throw new ModelError(`${where} has no type for its values. Write @Field(mapOf(String)), or @Field(() => Model).`);
  throw new ModelError(
    `${where} is a ${type.name}, which has no fields. Decorate its properties${isPicked ? ', its id with @Key()' : ''}, or write @Binder({ parse, format }).`,
  );
}

/** The type of a field: declared, else implied by a decorator, else `design:type`, else that of its initial value. */
export function shapeOf(field: FieldBuilder, designType: unknown, initial: unknown): Shape {
  if (field.declaredType) return toShape(field.declaredType, field);
  const designed = designType === Object ? undefined : (designType as AnyClass | undefined);
  if (field.binder) return toShape(designed ?? typeOfValue(initial) ?? Object, field);
  const isList = designed === Array || Array.isArray(initial);
  const seen = isList ? typeOfValue((initial as unknown[] | undefined)?.[0]) : (designed ?? typeOfValue(initial));
  // Integer speaks of both kinds of number.
  const type = field.impliedType === Number && (seen as unknown) === BigInt ? seen : (field.impliedType ?? seen);
  if (type) return toShape(isList ? [type] : type, field);
  const where = `${field.containerType.name}.${field.name}`;
  if (isList)
    throw new ModelError(`${where} is a list with no item type. Write @Field([String]), or @Field([() => Model]).`);
  if (initial !== null && typeof initial === 'object') return toShape(Object, field);
  throw new ModelError(
    `${where} has no type. Write @Field(Number), @Field(String) or the like, or give it an initial value.`,
  );
}
