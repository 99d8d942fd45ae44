import { Registry } from './compile/registry.js';
import type { FieldMetadata } from './fields/field-metadata.js';
import type { AnyClass } from './fields/field-type.js';
import { type Selector, segmentsOf } from './paths.js';

/** What is known of a model class. */
export interface ModelMetadata {
  readonly type: AnyClass;
  readonly displayName: string;
  readonly fields: readonly FieldMetadata[];
}

const models = new Registry();

/**
 * What the decorators of a model, or of one field, say. Conventions, conditions and texts that are
 * functions need an instance: `html.metadataFor` includes those.
 *
 * @example metadataOf(Account, (m) => m.name).isRequired
 */
export function metadataOf(type: AnyClass): ModelMetadata;
export function metadataOf<Model>(type: AnyClass<Model>, selector: Selector<NoInfer<Model>>): FieldMetadata;
export function metadataOf<Model>(type: AnyClass<Model>, selector?: Selector<Model>): ModelMetadata | FieldMetadata {
  const { root, fields } = models.model(type);
  if (selector !== undefined) return models.locate(root, segmentsOf(selector)).compiled.metadata;
  return { type, displayName: root.metadata.displayName, fields: fields.map(({ metadata }) => metadata) };
}
