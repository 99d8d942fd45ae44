import { leafOf } from '../metadata/compile/compile-field.js';
import type { CompiledModel } from '../metadata/compile/compiled-model.js';
import type { Registry } from '../metadata/compile/registry.js';
import type { CompiledField } from '../metadata/fields/compiled-field.js';
import { type AnyClass, typeOfValue } from '../metadata/fields/field-type.js';
import { asArray, valueIn } from '../metadata/fields/lists.js';
import type { Environment } from '../metadata/instances/environment.js';
import { ModelError } from '../metadata/model-error.js';
import { seenField, seenInRows } from './seen.js';

/** A field, or the end of a path such as `customer.country`, which is then its name. */
export interface PathField extends CompiledField {
  /** The fields on the way and at the end. Undefined for a model's own field. */
  readonly steps?: readonly CompiledField[];
}

export const stepsOf = (field: PathField): readonly CompiledField[] => field.steps ?? [field];

/** Whether a row may have several values of it. */
export const isMany = (field: PathField): boolean => stepsOf(field).some(({ item }) => item !== undefined);

/** The model of a relation's records, or of nested objects. */
export function modelBehind(field: CompiledField, models: Registry): CompiledModel | undefined {
  const { isRelation, shape, type } = leafOf(field);
  return field.shape !== 'map' && (isRelation || shape === 'object') ? models.model(type as AnyClass) : undefined;
}

export function fieldAtPath(model: CompiledModel, path: string, models: Registry): PathField {
  const own = model.find(path);
  if (own) return own;
  const steps: CompiledField[] = [];
  for (const name of String(path).split('.')) {
    const last = steps.at(-1);
    const holder = last ? modelBehind(last, models) : model;
    if (!holder)
      throw new ModelError(
        `"${path}" leads through ${last?.containerType.name}.${last?.name}, which is not a relation or an object.`,
      );
    steps.push(holder.field(name));
  }
  return { ...(steps.at(-1) as CompiledField), name: path, steps };
}

/** As `seenInRows`. What the related model leaves out of its displays cannot be asked for through a path. */
export function pathSeenInRows(field: PathField, environment: Environment): ReturnType<typeof seenInRows> {
  const verdicts = stepsOf(field).map((step, at) =>
    at > 0 && isNeverDisplayed(step) ? 'none' : seenInRows(step, environment),
  );
  return verdicts.includes('none') ? 'none' : verdicts.includes('some') ? 'some' : 'all';
}

const isNeverDisplayed = ({ inDisplay, clauses }: CompiledField): boolean => !inDisplay && clauses.length === 0;

/** A value at the end of a path, with its field as it is for the object that holds it. */
export interface FoundValue {
  readonly field: CompiledField;
  readonly container: object;
  readonly value: unknown;
}

/** A related record may be a plain row, whose conditions and getters need its class. */
export function asInstance(model: CompiledModel, row: object): object {
  if (row instanceof model.type) return row as object;
  const descriptors = Object.getOwnPropertyDescriptors(row);
  return Object.create(model.type.prototype, descriptors);
}

/** The values that may be seen at the end of a path, where each field on the way may be seen too. */
export function valuesAt(
  steps: readonly CompiledField[],
  row: object,
  environment: Environment,
  isRelated = false,
): FoundValue[] {
  const { models } = environment;
  const [step, ...rest] = steps as [CompiledField, ...CompiledField[]];
  const type = typeOfValue(row);
  const declared = (type !== step.containerType && type && models.model(type).find(step.name)) || step;
  const field = seenField(declared, row, environment);
  if (!field || (isRelated && !field.inDisplay)) return [];
  const value = valueIn(row, field);
  if (rest.length === 0) return [{ field, container: row, value }];
  const model = modelBehind(step, models) as CompiledModel;
  return [asArray(value)]
    .flat()
    .flatMap((each) =>
      typeof each === 'object' && each ? valuesAt(rest, asInstance(model, each), environment, true) : [],
    );
}
