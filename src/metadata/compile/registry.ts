import { didYouMean } from '../../text/nearest.js';
import { annotating } from '../decorators/annotations.js';
import type { CompiledField, FieldDefinition } from '../fields/compiled-field.js';
import { type AnyClass, typeOfValue } from '../fields/field-type.js';
import { ModelError } from '../model-error.js';
import { itemPath, memberPath } from '../paths.js';
import { applyTo, newBuilder } from './builder.js';
import { compileField, leafOf, variantsOf } from './compile-field.js';
import { CompiledModel } from './compiled-model.js';
import { accessorOf, type Declaration, declarationsOf, propertiesOf, sampleOf } from './declarations.js';
import { assertSound, type KnownNames } from './mistakes.js';
import type { Shape } from './shape.js';
import { shapeOf } from './shape.js';

/** Runs over every field of every model, after its decorators. */
export type Convention = (field: FieldDefinition) => void;

export interface RegistryOptions extends Omit<KnownNames, 'properties'> {
  conventions?: readonly Convention[];
  /** Given this, a field with a mistake is reported and left out, where otherwise it throws. */
  onMistake?: (error: ModelError) => void;
}

/** Classes that the library makes from compiled fields, which have been through the conventions already. */
export const derivedClasses = new WeakSet<AnyClass>();

/** What a convention must see of a class before any of its getters is read. */
export const classChecks = new WeakMap<Convention, (type: AnyClass) => void>();

/** The compiled models under one set of conventions, each made on first use. */
export class Registry {
  #models = new WeakMap<AnyClass, CompiledModel>();
  #reachable = new WeakMap<CompiledField, Map<unknown, boolean>>();
  #revision = annotating.revision;

  constructor(readonly options: RegistryOptions = {}) {}

  model(type: AnyClass): CompiledModel {
    if (this.#revision !== annotating.revision) {
      this.#models = new WeakMap();
      this.#reachable = new WeakMap();
      this.#revision = annotating.revision;
    }
    let compiled = this.#models.get(type);
    if (!compiled) {
      compiled = this.#compileModel(type);
      this.#models.set(type, compiled);
    }
    return compiled;
  }

  /** The model of what an object field holds: the value's own class where that is a kind of the declared one. */
  modelOf(compiled: CompiledField, value: unknown): CompiledModel {
    const type = typeOfValue(value);
    return this.model(type && value instanceof compiled.type ? type : (compiled.type as AnyClass));
  }

  /** The field by which a relation's entities are picked. */
  keyOf({ type, containerType, name }: CompiledField): CompiledField {
    const [key, another] = this.model(type as AnyClass).keys;
    if (key && !another) return key;
    throw new ModelError(
      `${containerType.name}.${name} picks a ${type.name}, which needs exactly one key. Write @Key() on ${type.name}'s id.`,
    );
  }

  /** The models that a field is declared to hold. */
  modelsIn(compiled: CompiledField): CompiledModel[] {
    const { shape, subtypes, type } = leafOf(compiled);
    if (shape !== 'object') return [];
    return (subtypes ? Object.values(subtypes).map((get) => get()) : [type as AnyClass]).map((each) =>
      this.model(each),
    );
  }

  /** Whether a field, or any field that can stand below it, passes a test. */
  reaches(start: CompiledField, test: (compiled: CompiledField) => boolean): boolean {
    const answers = this.#reachable.get(start) ?? new Map<unknown, boolean>();
    if (!answers.has(test)) {
      const reached = new Set([start]);
      for (const compiled of reached)
        for (const model of this.modelsIn(compiled)) for (const field of model.fields) reached.add(field);
      this.#reachable.set(start, answers.set(test, [...reached].flatMap(variantsOf).map(leafOf).some(test)));
    }
    return answers.get(test) as boolean;
  }

  /** The field at the end of a path, and that path as errors are keyed. Throws when there is none. */
  locate(start: CompiledField, segments: readonly string[]): { compiled: CompiledField; path: string } {
    let compiled = start;
    let path = '';
    for (const segment of segments) {
      const models = compiled.item ? [] : this.modelsIn(compiled);
      const model = models.find((each) => each.find(segment)) ?? models[0];
      if (model) {
        compiled = model.field(segment);
        path = memberPath(path, segment);
      } else {
        compiled = itemOf(compiled, path, segment);
        path = itemPath(path, segment);
      }
    }
    return { compiled, path };
  }

  #compileModel(type: AnyClass): CompiledModel {
    for (const convention of this.options.conventions ?? []) classChecks.get(convention)?.(type);
    const sample = sampleOf(type);
    const declarations = declarationsOf(type, sample);
    const properties = sample && [...propertiesOf(type, sample), ...declarations.map(({ name }) => name)];
    const fields = declarations.flatMap((declaration) => {
      try {
        return [this.#compileField(type, declaration, properties)];
      } catch (error) {
        if (!(error instanceof ModelError && this.options.onMistake)) throw error;
        this.options.onMistake(new ModelError(error.message, blame(error, declaration)));
        return [];
      }
    });
    const model = new CompiledModel(
      type,
      fields.sort((a, b) => a.order - b.order),
      sample,
      (field, value) => this.modelOf(field, value),
    );
    const isDeclared = (name: string): boolean => declarations.some((each) => each.name === name);
    for (const name of model.root.displayColumns ?? []) if (!isDeclared(name)) model.field(name);
    return model;
  }

  #compileField(type: AnyClass, declaration: Declaration, properties: string[] | undefined): CompiledField {
    const { name, annotations, designType, initial, borrowedInitial } = declaration;
    const builder = applyTo(newBuilder(type, name), annotations);
    const accessor = accessorOf(type, name);
    builder.isReadOnly ||= accessor !== undefined && !accessor.set;
    const shape = (): Shape => shapeOf(builder, designType, initial ?? borrowedInitial);
    for (const convention of (!derivedClasses.has(type) && this.options.conventions) || []) {
      builder.type = typeIfKnown(shape);
      convention(builder);
    }
    const compiled = compileField(builder, shape(), initial);
    assertSound(compiled, { ...this.options, properties });
    return compiled;
  }
}

/** A convention may yet give the type that a field lacks. */
function typeIfKnown(shape: () => Shape): Shape['type'] | undefined {
  try {
    return shape().type;
  } catch {
    return undefined;
  }
}

/** The item that a segment picks from a list or dictionary. */
export function itemOf(compiled: CompiledField, path: string, segment: string): CompiledField {
  if (compiled.shape === 'map' || (compiled.item && /^\d+$/.test(segment))) return compiled.item as CompiledField;
  const nearest = compiled.item ? memberPath(itemPath(path, 0), segment) : path;
  throw new ModelError(`"${path}" has no field "${segment}".${didYouMean(segment, [nearest])}`);
}

/** Where the decorator stands whose arguments hold the name that an error quotes, else the field's first. */
export function blame(error: Error, { annotations }: Pick<Declaration, 'annotations'>): string | undefined {
  const quoted = /"[^"]+"/.exec(error.message)?.[0];
  const written = (args: unknown): string =>
    JSON.stringify(args, (_, value) => (typeof value === 'bigint' ? '' : value));
  return (annotations.find(({ args }) => quoted && written(args).includes(quoted)) ?? annotations[0])?.location;
}
