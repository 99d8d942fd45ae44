import type { CompiledModel } from '../../metadata/compile/compiled-model.js';
import type { AnyModel } from '../../metadata/fields/context.js';

/** An ORM whose instances keep their values behind accessors, and have a `validate` of their own. */
export interface Orm {
  owns(instance: AnyModel): boolean;
  /** The instance's values as a plain object. */
  valuesOf(instance: AnyModel): AnyModel;
  /** Its own way to copy an instance, where copying the properties would not do. */
  clone?(instance: AnyModel): AnyModel;
  /** The fields that its `save` passes over. */
  unsaved?(model: CompiledModel): string[];
}

const call = (instance: AnyModel, method: string, ...args: unknown[]): AnyModel =>
  (instance[method] as (...args: unknown[]) => AnyModel)(...args);

const sequelize: Orm = {
  owns: (instance) => instance.dataValues !== undefined && instance._previousDataValues !== undefined,
  valuesOf: (instance) => ({ ...(instance.dataValues as AnyModel) }),
  unsaved: ({ type }) => Object.keys((type as { associations?: object }).associations ?? {}),
};

const mongoose: Orm = {
  owns: (instance) => instance.$__ !== undefined && typeof instance.toObject === 'function',
  valuesOf: (instance) => call(instance, 'toObject', { transform: false, minimize: false }) ?? {},
  clone: (instance) => call(instance, '$clone'),
};

/** They are known by their instances, so that none of them is a dependency. */
export function ormOf(instance: object): Orm | undefined {
  if (sequelize.owns(instance as AnyModel)) return sequelize;
  return mongoose.owns(instance as AnyModel) ? mongoose : undefined;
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
