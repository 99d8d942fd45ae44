import { toModel } from '../../binding/saving/to-model.js';
import { ReadOnly } from '../../metadata/decorators/conditions.js';
import { Display } from '../../metadata/decorators/look.js';
import { defineDecorator, defineModel, Validate } from '../../metadata/decorators/model.js';
import { Required } from '../../metadata/decorators/rules.js';
import { Field } from '../../metadata/decorators/shape.js';
import type { AnyModel } from '../../metadata/fields/context.js';
import type { Decorator, StandardSchema } from '../../metadata/fields/field-options.js';
import type { FieldType, ModelClass, SchemaMade } from '../../metadata/fields/field-type.js';
import { mapOf } from '../../metadata/fields/field-type.js';
import { ModelError } from '../../metadata/model-error.js';
import { didYouMean } from '../../text/nearest.js';
import type { JsonSchema, StandardJsonSchema } from './json-schema.js';
import { jsonSchemaOf, type Makers } from './libraries.js';
import { simplifier } from './simplify.js';
import { assertEnforced } from './unenforced.js';
import { listRules, valueRules } from './value-rules.js';

type Fields<Model> = { [Name in keyof Model]?: Decorator | readonly Decorator[] };

/** A schema's transforms are not applied, so a property has the type that comes out only where that could go in. */
type Held<Input, Output> = {
  -readonly [Name in keyof Output]: Name extends keyof Input
    ? Output[Name] extends Input[Name]
      ? Output[Name]
      : Input[Name]
    : Output[Name];
} & SchemaMade;

interface Property {
  type: FieldType;
  decorators: Decorator[];
  /** Gives the value of a new instance. */
  initial(): unknown;
}

const pascal = (text: string): string =>
  text.replace(/(?:^|[^\p{L}\d]+)(.?)/gu, (_, first: string) => first.toUpperCase());

/** Makes a class for each object of one schema. */
class ModelMaker {
  /** By their properties, so that a schema that refers to itself gets one class. */
  readonly #classes = new Map<unknown, ModelClass>();

  constructor(
    private readonly simplify: (schema: JsonSchema) => JsonSchema,
    private readonly makers: Makers,
    private readonly hasValidator: boolean,
  ) {}

  classFor(schema: JsonSchema, name: string, path: string, own: Fields<AnyModel> = {}): ModelClass {
    const known = this.#classes.get(schema.properties);
    if (known) return known;
    if (!this.hasValidator) assertEnforced(schema, path.slice(0, -1));
    const initials: [string, () => unknown][] = [];
    class Model {
      constructor() {
        // Plain assignment by a computed name would leave a wide object in V8's slow form.
        for (const [key, initial] of initials)
          Object.defineProperty(this, key, { value: initial(), enumerable: true, writable: true, configurable: true });
      }
    }
    this.#classes.set(schema.properties, Object.defineProperty(Model, 'name', { value: pascal(schema.title ?? name) }));
    const fields = Object.entries(schema.properties ?? {}).map(([key, raw]) => {
      const each = this.simplify(raw);
      const given = [own[key] ?? []].flat();
      const isRequired = Boolean(schema.required?.includes(key)) && !each.nullable && each.default === undefined;
      const property = this.#propertyOf(each, key, path + key, isRequired);
      if (!property && given.length === 0) {
        throw new ModelError(
          `modelFrom cannot make a field of "${path}${key}". Leave it out of the schema, or give it a type: modelFrom(schema, { ${(path + key).split('.')[0]}: Field(...) }).`,
        );
      }
      initials.push([key, property?.initial ?? (() => undefined)]);
      const defaults = [
        Field(property?.type, { nullable: each.nullable || undefined }),
        ...(property?.decorators ?? []),
        Display({ name: each.title, description: each.description }),
        ...(each.readOnly ? [ReadOnly()] : []),
      ];
      return [key, [...given, defineDecorator((field) => field.applyDefaults(...defaults))]];
    });
    return defineModel(Model, Object.fromEntries(fields), schema.title ? [Display({ name: schema.title })] : []);
  }

  #propertyOf(schema: JsonSchema, name: string, path: string, isRequired: boolean): Property | undefined {
    const [type, decorators = []] = this.#typeOf(schema, name, path) ?? [];
    if (!type) return undefined;
    const isCollection = schema.type === 'array' || (schema.type === 'object' && !schema.properties);
    const required = isRequired && !isCollection && type !== Boolean ? [Required()] : [];
    const given = schema['x-default'] ?? schema.default;
    const make = this.makers[schema['x-maker'] ?? -1] ?? (() => given);
    const initial = (): unknown => {
      if (given !== undefined) return this.#revive(type, make());
      if (schema.nullable || !isRequired) return schema.nullable ? null : undefined;
      if (schema.type === 'array') return [];
      if (schema.type === 'object') return isCollection ? {} : new ((type as () => ModelClass)())();
      return type === String ? '' : type === Boolean ? false : undefined;
    };
    return { type, initial, decorators: [...required, ...decorators] };
  }

  #typeOf(schema: JsonSchema, name: string, path: string): [FieldType, Decorator[]] | undefined {
    if (schema.properties) {
      const type = this.classFor(schema, name, `${path}.`);
      return [() => type, []];
    }
    const inner =
      schema.type === 'array'
        ? !schema.prefixItems && schema.items
        : schema.type === 'object' && schema.additionalProperties;
    const item = typeof inner === 'object' ? this.simplify(inner) : undefined;
    // On a list of lists, Length counts the outer rows.
    const uncounted = { minItems: undefined, maxItems: undefined, minProperties: undefined, maxProperties: undefined };
    const [type, decorators = []] =
      (item
        ? this.#typeOf(item.properties ? item : { ...item, ...uncounted }, name, path)
        : valueRules(schema, this.hasValidator)) ?? [];
    if (!type) return undefined;
    if (!this.hasValidator) assertEnforced(schema, path);
    if (!item) return [type, decorators];
    if (!this.hasValidator) assertEnforced(item, path, true);
    return [schema.type === 'array' ? [type] : mapOf(type), [...decorators, ...listRules(schema)]];
  }

  /** A default, which is JSON, as the field holds it. */
  #revive(type: FieldType, value: unknown): unknown {
    if (value === null) return null;
    if (Array.isArray(type)) return (value as unknown[]).map((each) => this.#revive(type[0], each));
    if (type === Date || type === BigInt) return type === Date ? new Date(value as string) : BigInt(value as string);
    return typeof value === 'object' && typeof type === 'function'
      ? toModel((type as () => ModelClass)(), structuredClone(value))
      : structuredClone(value);
  }

  /** A value as its schema would be given it: plain, with only the schema's properties, and none that are absent. */
  plain(raw: JsonSchema, value: unknown): unknown {
    if (typeof value !== 'object' || value === null || value instanceof Date || value instanceof Blob) return value;
    const schema = this.simplify(raw);
    const { items, properties } = schema;
    if (Array.isArray(value)) return typeof items === 'object' ? value.map((each) => this.plain(items, each)) : value;
    if (!properties) return schema.type === 'string' ? String(value) : value;
    const plain: AnyModel = {};
    for (const key in properties)
      if ((value as AnyModel)[key] !== undefined)
        plain[key] = this.plain(properties[key] as JsonSchema, (value as AnyModel)[key]);
    return plain;
  }
}

/**
 * A model class from a schema of Zod, ArkType or Valibot, or from a plain JSON Schema. Each property is a field, and
 * the schema's own refinements run. The other arguments are those of `defineModel`, and win over the schema.
 *
 * @example const Customer = modelFrom(z.object({ name: z.string().max(80), owner: z.number() }), { owner: Choices('staff') });
 */
export function modelFrom<Input, Output extends object>(
  schema: StandardJsonSchema<Input, Output>,
  fields?: Fields<NoInfer<Output>>,
  classDecorators?: readonly Decorator[],
): ModelClass<Held<Input, Output>>;
export function modelFrom<Model extends object = AnyModel>(
  schema: { readonly properties?: object; readonly '~standard'?: never; readonly [keyword: string]: unknown },
  fields?: Fields<NoInfer<Model>>,
  classDecorators?: readonly Decorator[],
): ModelClass<Model>;
export function modelFrom(
  schema: object,
  fields: Fields<AnyModel> = {},
  classDecorators: readonly Decorator[] = [],
): ModelClass {
  const makers: Makers = [];
  const root = jsonSchemaOf(schema, makers) ?? {};
  const simplify = simplifier(root);
  const top = simplify(root);
  if (!top.properties)
    throw new ModelError('modelFrom takes the schema of an object. Write modelFrom(z.object({ ... })).');
  const unknown = Object.keys(fields).find((name) => !Object.hasOwn(top.properties as object, name));
  if (unknown)
    throw new ModelError(`The schema has no property "${unknown}".${didYouMean(unknown, Object.keys(top.properties))}`);
  const validate = (schema as Partial<StandardSchema>)['~standard']?.validate;
  const maker = new ModelMaker(simplify, makers, validate !== undefined);
  const Model = defineModel(maker.classFor(top, 'Model', '', fields), {}, classDecorators);
  if (validate) {
    const refined = Validate(
      { '~standard': { validate: (model) => validate(maker.plain(root, model)) } },
      { skipInvalid: true },
    );
    // Through a decorator of its own, so that it does not replace a Validate among the class decorators.
    defineDecorator((model) => model.apply(refined))(Model);
  }
  return Model;
}
