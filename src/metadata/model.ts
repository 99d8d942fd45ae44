import { didYouMean } from '../rules/nearest.js';
import type { AnyModel } from './context.js';
import { accessorOf } from './declarations.js';
import type { FieldPlan } from './field.js';
import type { AnyClass, ModelClass } from './field-type.js';
import { ModelError } from './model-error.js';
import { planField } from './plan-field.js';
import { classDraft } from './shape.js';

/** A model class, with all worked out that depends on the class alone. */
export class ModelPlan {
  /** The model seen as a field, which is how the root of a form is bound and rendered. */
  readonly root: FieldPlan;
  readonly key: FieldPlan | undefined;
  readonly #byName: Map<string, FieldPlan>;
  readonly #wireNames: Set<string>;
  readonly #wireNamesByLowerCase: Map<string, string>;
  readonly #withSetters: string[];

  constructor(
    readonly type: AnyClass,
    readonly fields: readonly FieldPlan[],
    private readonly isConstructible: boolean,
  ) {
    this.root = planField({ ...classDraft(type), subtypes: undefined }, { kind: 'object', type }, undefined);
    this.key = fields.find(({ isKey }) => isKey);
    this.#byName = new Map(fields.map((field) => [field.name, field]));
    this.#wireNames = new Set(fields.map(({ wireName }) => wireName));
    this.#wireNamesByLowerCase = new Map(fields.map(({ wireName }) => [wireName.toLowerCase(), wireName]));
    this.#withSetters = fields.map(({ name }) => name).filter((name) => accessorOf(type, name)?.set);
  }

  find(name: string): FieldPlan | undefined {
    return this.#byName.get(name);
  }

  hasWireName(name: string): boolean {
    return this.#wireNames.has(name);
  }

  wireNameLike(name: string): string | undefined {
    return this.#wireNamesByLowerCase.get(name.toLowerCase());
  }

  field(name: string): FieldPlan {
    const field = this.#byName.get(name);
    if (field) return field;
    const advice = `${didYouMean(name, this.#byName.keys())} A property needs a decorator, such as @Field(), to be a field.`;
    throw new ModelError(`${this.type.name} has no field "${name}".${advice}`);
  }

  create(): AnyModel {
    if (this.isConstructible) return new (this.type as ModelClass)() as AnyModel;
    throw new ModelError(`new ${this.type.name}() throws. Give its constructor's parameters default values.`);
  }

  /** A real instance with the same property values. It is constructed where it can be, for its `#private` members. */
  copy(source: object): AnyModel {
    const copy: AnyModel = Object.assign(
      this.isConstructible ? this.create() : Object.create(this.type.prototype),
      source,
    );
    for (const name of this.#withSetters) copy[name] = (source as AnyModel)[name];
    return copy;
  }
}
