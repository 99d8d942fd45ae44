import { didYouMean } from '../rules/nearest.js';
import { annotating } from './annotations.js';
import { accessorOf, type Declaration, declarationsOf, propertiesOf, sampleOf } from './declarations.js';
import { applyTo, newDraft } from './draft.js';
import type { FieldDefinition, FieldPlan } from './field.js';
import { type AnyClass, typeOfValue } from './field-type.js';
import { assertSound, type KnownNames } from './mistakes.js';
import { ModelPlan } from './model.js';
import { ModelError } from './model-error.js';
import { itemPath, memberPath } from './paths.js';
import { leafOf, planField, variantsOf } from './plan-field.js';
import { shapeOf } from './shape.js';

/** Runs over every field of every model, after its decorators. */
export type Convention = (field: FieldDefinition) => void;

export interface RegistryOptions extends Omit<KnownNames, 'properties'> {
  conventions?: readonly Convention[];
  /** Given this, a field with a mistake is reported and left out, where otherwise it throws. */
  onMistake?: (error: ModelError) => void;
}

/** The plans of model classes under one set of conventions, each made on first use. */
export class Registry {
  #plans = new WeakMap<AnyClass, ModelPlan>();
  #reachable = new WeakMap<FieldPlan, Map<unknown, boolean>>();
  #revision = annotating.revision;

  constructor(readonly options: RegistryOptions = {}) {}

  model(type: AnyClass): ModelPlan {
    if (this.#revision !== annotating.revision) {
      this.#plans = new WeakMap();
      this.#reachable = new WeakMap();
      this.#revision = annotating.revision;
    }
    let plan = this.#plans.get(type);
    if (!plan) {
      plan = this.#planModel(type);
      this.#plans.set(type, plan);
    }
    return plan;
  }

  /** The model of what an object field holds: the value's own class where that is a kind of the declared one. */
  modelOf(plan: FieldPlan, value: unknown): ModelPlan {
    const type = typeOfValue(value);
    return this.model(type && value instanceof plan.type ? type : (plan.type as AnyClass));
  }

  /** The models that a field is declared to hold. */
  modelsIn(plan: FieldPlan): ModelPlan[] {
    const { shape, subtypes, type } = leafOf(plan);
    if (shape !== 'object') return [];
    return (subtypes ? Object.values(subtypes).map((get) => get()) : [type as AnyClass]).map((each) =>
      this.model(each),
    );
  }

  /** Whether a field, or any field that can stand below it, passes a test. */
  reaches(start: FieldPlan, test: (plan: FieldPlan) => boolean): boolean {
    const answers = this.#reachable.get(start) ?? new Map<unknown, boolean>();
    if (!answers.has(test)) {
      const plans = new Set([start]);
      for (const plan of plans)
        for (const model of this.modelsIn(plan)) for (const field of model.fields) plans.add(field);
      this.#reachable.set(start, answers.set(test, [...plans].flatMap(variantsOf).map(leafOf).some(test)));
    }
    return answers.get(test) as boolean;
  }

  /** The field at the end of a path, and that path as errors are keyed. Throws when there is none. */
  locate(start: FieldPlan, segments: readonly string[]): { plan: FieldPlan; path: string } {
    let plan = start;
    let path = '';
    for (const segment of segments) {
      const models = plan.item ? [] : this.modelsIn(plan);
      const model = models.find((each) => each.find(segment)) ?? models[0];
      if (model) {
        plan = model.field(segment);
        path = memberPath(path, segment);
      } else {
        plan = itemOf(plan, path, segment);
        path = itemPath(path, segment);
      }
    }
    return { plan, path };
  }

  #planModel(type: AnyClass): ModelPlan {
    const sample = sampleOf(type);
    const declarations = declarationsOf(type, sample);
    const properties = sample && [...propertiesOf(type, sample), ...declarations.map(({ name }) => name)];
    const fields = declarations.flatMap((declaration) => {
      try {
        return [this.#planField(type, declaration, properties)];
      } catch (error) {
        if (!(error instanceof ModelError && this.options.onMistake)) throw error;
        this.options.onMistake(new ModelError(error.message, blame(error, declaration)));
        return [];
      }
    });
    return new ModelPlan(
      type,
      fields.sort((a, b) => a.order - b.order),
      sample,
    );
  }

  #planField(type: AnyClass, declaration: Declaration, properties: string[] | undefined): FieldPlan {
    const { name, annotations, designType, initial, borrowedInitial } = declaration;
    const draft = applyTo(newDraft(type, name), annotations);
    const accessor = accessorOf(type, name);
    draft.isReadOnly ||= accessor !== undefined && !accessor.set;
    const shape = shapeOf(draft, designType, initial ?? borrowedInitial);
    draft.type = shape.type;
    for (const convention of this.options.conventions ?? []) convention(draft);
    const plan = planField(draft, shape, initial);
    assertSound(plan, { ...this.options, properties });
    return plan;
  }
}

/** The plan of the item that a segment picks from a list or dictionary. */
export function itemOf(plan: FieldPlan, path: string, segment: string): FieldPlan {
  if (plan.shape === 'map' || (plan.item && /^\d+$/.test(segment))) return plan.item as FieldPlan;
  const nearest = plan.item ? memberPath(itemPath(path, 0), segment) : path;
  throw new ModelError(`"${path}" has no field "${segment}".${didYouMean(segment, [nearest])}`);
}

/** Where the decorator stands whose arguments hold the name that an error quotes, else the field's first. */
export function blame(error: Error, { annotations }: Pick<Declaration, 'annotations'>): string | undefined {
  const quoted = /"[^"]+"/.exec(error.message)?.[0];
  const written = (args: unknown): string =>
    JSON.stringify(args, (_, value) => (typeof value === 'bigint' ? '' : value));
  return (annotations.find(({ args }) => quoted && written(args).includes(quoted)) ?? annotations[0])?.location;
}
