import type { CompiledModel } from '../../metadata/compile/compiled-model.js';
import type { AnyModel } from '../../metadata/fields/context.js';
import { asArray } from '../../metadata/fields/lists.js';
import { copyData } from './data.js';

/** An ORM whose instances track their changes, and so need care to be copied and written to. */
export interface Orm {
  owns(instance: AnyModel): boolean;
  /** The instance's values as a plain object. */
  valuesOf(instance: AnyModel): AnyModel;
  /** Its own way to copy an instance, where copying the properties would not do. */
  clone?(instance: AnyModel, model: CompiledModel): AnyModel;
  /** Whether its instances have a `validate` method that is not the application's. */
  readonly validates?: boolean;
  /** Whether a copy is cut off from the ORM, so that it cannot be saved or added to an entity. */
  readonly isDetached?: boolean;
  /** Sets a property that takes more than an assignment. Says whether it did. */
  assign?(instance: AnyModel, name: string, value: unknown): boolean;
  /** Tells it of a change within a property's value. */
  markChanged?(instance: AnyModel, name: string): void;
  /** The fields that its `save` passes over. */
  unsaved?(model: CompiledModel): string[];
}

const call = (instance: AnyModel, method: string, ...args: unknown[]): AnyModel =>
  (instance[method] as (...args: unknown[]) => AnyModel)(...args);

interface Association {
  associationType: string;
  foreignKey: string;
  targetKey: string;
}

const sequelize: Orm = {
  validates: true,
  owns: (instance) => instance.dataValues !== undefined && instance._previousDataValues !== undefined,
  valuesOf: (instance) => ({ ...(instance.dataValues as AnyModel) }),
  assign(instance, name, value) {
    const association = (instance.constructor as { associations?: Record<string, Association> }).associations?.[name];
    if (association?.associationType === 'BelongsTo')
      instance[association.foreignKey] = (value as AnyModel | null)?.[association.targetKey] ?? null;
    return false;
  },
  markChanged(instance, name) {
    if (name in (instance.rawAttributes as object)) call(instance, 'changed', name, true);
  },
  unsaved: ({ type }) => Object.keys((type as { associations?: object }).associations ?? {}),
};

const mongoose: Orm = {
  validates: true,
  owns: (instance) => instance.$__ !== undefined && typeof instance.toObject === 'function',
  valuesOf: (instance) => call(instance, 'toObject', { transform: false, minimize: false }) ?? {},
  clone: (instance) => call(instance, '$clone'),
  markChanged(instance, name) {
    const isTracked = [instance[name]].flat().every((each) => ormOf(each as object));
    if (!isTracked) call(instance, 'markModified', name);
  },
};

const isCollection = (value: unknown): value is { set(items: unknown): void } =>
  typeof (value as AnyModel | undefined)?.getItems === 'function';

/** MikroORM's setters add an entity to the other side of a relation, so a copy has plain properties that hide them. */
export function setDetached(copy: object, name: string, value: unknown): void {
  Object.defineProperty(copy, name, { value, enumerable: true, writable: true, configurable: true });
}

const mikro: Orm = {
  owns: (instance) => instance.__meta !== undefined && '__helper' in instance,
  isDetached: true,
  valuesOf: (instance) => ({ ...instance }),
  clone(instance, { fields }) {
    const names = new Set([
      ...Object.keys(instance),
      ...fields.filter(({ isReadOnly }) => !isReadOnly).map(({ name }) => name),
    ]);
    const copies = new Map();
    const copy = Object.create(Object.getPrototypeOf(instance));
    for (const name of names) {
      const own = instance[name];
      const value = fields.some((field) => field.name === name)
        ? isCollection(own)
          ? asArray(own)
          : own
        : copyData(own, copies);
      setDetached(copy, name, value);
    }
    return copy;
  },
  assign(instance, name, value) {
    const held = instance[name];
    if (isCollection(held)) held.set(value ?? []);
    return isCollection(held);
  },
};

/** They are known by their instances, so that none of them is a dependency. */
export function ormOf(instance: object): Orm | undefined {
  if (sequelize.owns(instance as AnyModel)) return sequelize;
  if (mongoose.owns(instance as AnyModel)) return mongoose;
  return mikro.owns(instance as AnyModel) ? mikro : undefined;
}

/** Has a copy's `save` throw where it would pass over what the post changed. */
export function guardSave(copy: AnyModel, model: CompiledModel, changed: (name: string) => boolean): void {
  const lost = ormOf(copy)?.unsaved?.(model).filter(changed) ?? [];
  if (lost.length === 0) return;
  const { save } = copy as { save(options?: object): Promise<unknown> };
  const guarded = async (options?: { fields?: unknown }): Promise<unknown> => {
    if (options?.fields) return save.call(copy, options);
    throw new Error(
      `save() would not save the changes to ${model.type.name}.${lost.join(' and ')}, as Sequelize saves no association. Save those yourself, and the rest with form.model.save({ fields: [...] }).`,
    );
  };
  Object.defineProperty(copy, 'save', { value: guarded, configurable: true, writable: true });
}
