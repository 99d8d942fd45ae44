import { isDeepStrictEqual } from 'node:util';
import { didYouMean } from '../../text/nearest.js';
import type { CompiledField } from '../fields/compiled-field.js';
import type { AnyModel } from '../fields/context.js';
import type { AnyClass, ModelClass } from '../fields/field-type.js';
import { ModelError } from '../model-error.js';
import { compileField } from './compile-field.js';
import { accessorOf, sampleOf } from './declarations.js';
import { classBuilder } from './shape.js';

const unsaved = new WeakSet<object>();

/** Whether the library made an instance for a new form or row. Known only for models that have columns. */
export const isUnsaved = (instance: object): boolean => unsaved.has(instance);

/** A model class, with all worked out that depends on the class alone. */
export class CompiledModel {
  /** The model seen as a field, which is how the root of a form is bound and rendered. */
  readonly root: CompiledField;
  readonly keys: readonly CompiledField[];
  /** The fields that are a getter and a setter, and those that are a getter alone. */
  readonly settable: readonly string[];
  readonly computed: readonly string[];
  readonly isConstructible: boolean;
  readonly #hasColumns: boolean;
  #varying: ReadonlySet<string> | undefined;
  readonly #byName: Map<string, CompiledField>;
  readonly #places: Map<string, number>;
  readonly #wireNames: Set<string>;
  readonly #wireNamesByLowerCase: Map<string, string>;

  constructor(
    readonly type: AnyClass,
    readonly fields: readonly CompiledField[],
    /** A new instance, where the class can make one. It is only ever read. */
    readonly sample: AnyModel | undefined,
    private readonly modelOf: (field: CompiledField, value: object) => CompiledModel,
  ) {
    this.#hasColumns = fields.some(({ isStored }) => isStored);
    this.root = compileField({ ...classBuilder(type), subtypes: undefined }, { kind: 'object', type }, undefined);
    this.keys = fields.filter(({ isKey }) => isKey);
    this.isConstructible = sample !== undefined;
    this.#byName = new Map(fields.map((field) => [field.name, field]));
    this.#places = new Map(fields.map(({ name }, at) => [name, at]));
    this.#wireNames = new Set(fields.map(({ wireName }) => wireName));
    this.#wireNamesByLowerCase = new Map(fields.map(({ wireName }) => [wireName.toLowerCase(), wireName]));
    const accessors = fields.map(({ name }) => name).filter((name) => accessorOf(type, name));
    this.settable = accessors.filter((name) => accessorOf(type, name)?.set);
    this.computed = accessors.filter((name) => !this.settable.includes(name));
  }

  /** The properties that differ between new instances, such as a random id or the time of making. */
  get varying(): ReadonlySet<string> {
    if (!this.#varying) {
      const other = sampleOf(this.type) ?? {};
      const isNow = (value: unknown): boolean => Math.abs(new Date(value as Date).getTime() - Date.now()) < 60_000;
      const varies = (value: unknown, name: string): boolean =>
        !isDeepStrictEqual(value, this.sample?.[name]) ||
        ((value instanceof Date || /^(string|number)$/.test(typeof value)) && isNow(value));
      this.#varying = new Set(Object.keys(other).filter((name) => varies(other[name], name)));
    }
    return this.#varying;
  }

  find(name: string): CompiledField | undefined {
    return this.#byName.get(name);
  }

  indexOf(name: string): number {
    return this.#places.get(name) ?? -1;
  }

  hasWireName(name: string): boolean {
    return this.#wireNames.has(name);
  }

  wireNameLike(name: string): string | undefined {
    return this.#wireNamesByLowerCase.get(name.toLowerCase());
  }

  field(name: string): CompiledField {
    const field = this.#byName.get(name);
    if (field) return field;
    const advice = `${didYouMean(name, this.#byName.keys())} A property needs a decorator, such as @Field(), to be a field.`;
    throw new ModelError(`${this.type.name} has no field "${name}".${advice}`);
  }

  /** The instance that a new form or row starts from. */
  create(): AnyModel {
    return this.#hasColumns ? this.#asNew(this.construct()) : this.construct();
  }

  #asNew(instance: AnyModel): AnyModel {
    if (isUnsaved(instance)) return instance;
    unsaved.add(instance);
    for (const field of this.fields) {
      const { name, defaultValue, item = field } = field;
      if (defaultValue !== undefined && instance[name] === undefined) instance[name] = structuredClone(defaultValue);
      else if (item.shape === 'object' && field.shape !== 'map')
        for (const inner of [instance[name] ?? []].flat() as AnyModel[]) this.modelOf(item, inner).#asNew(inner);
    }
    return instance;
  }

  /** An instance just as its constructor makes it. */
  construct(): AnyModel {
    if (this.isConstructible) return new (this.type as ModelClass)() as AnyModel;
    throw new ModelError(`new ${this.type.name}() throws. Give its constructor's parameters default values.`);
  }
}
