// The types that an application holds without ever writing them. With `declaration: true`, its compiler must name them.

export type { ChangedPaths, FormStep } from './binding/form.js';
export type { Crud } from './crud/crud.js';
export type { BindSource } from './http/bind-source.js';
export type { DecoratorSource } from './metadata/decorators/annotations.js';
export type { AnyModel, Text as FieldText } from './metadata/fields/context.js';
export type { AnyClass, FieldType, MapType, ModelClass, SchemaMade } from './metadata/fields/field-type.js';
export type { LookupState } from './rendering/client/suggest.js';
export type { Group as ChoiceGroup, TemplateChoice } from './rendering/controls/choices.js';
export type { PartOptions } from './rendering/controls/labels.js';
export type { FormOptions } from './rendering/controls/tags.js';
export type {
  ButtonOptions,
  ChoiceOptions,
  ControlOptions,
  EditorOptions,
  SuggestOptions,
} from './rendering/helpers/html-helper.js';
export type { TemplateRow, TemplateSubtype } from './rendering/helpers/template-field.js';
export type { ControlKind } from './rendering/markup/kinds.js';
export type { Layout as FieldLayout } from './rendering/templates/candidates.js';
export type { FieldOf, FieldPath } from './tables/query.js';
export type { StoredModel } from './tables/store.js';
