export { modelFrom } from './adapters/schemas/model-from.js';
export type { Form } from './binding/form.js';
export type { CheckContext, RemoteCheck } from './binding/remote-check.js';
export { toModel } from './binding/saving/to-model.js';
export type { ValidationContext, ValidationIssue } from './binding/validation/model-checks.js';
export { createForms, type Forms } from './create-forms.js';
export type { CrudAction } from './crud/actions.js';
export { crud } from './crud/crud.js';
export {
  type ActionContext,
  Controller,
  Delete,
  defineFilter,
  type Filter,
  Get,
  Patch,
  Post,
  Put,
  Use,
} from './http/controllers/decorators.js';
export { type ActionResult, json, notFound, redirect, view } from './http/controllers/results.js';
export type { ModelOptions } from './http/model-options.js';
export type { FormsOptions } from './http/options.js';
export { table } from './http/tables/table.js';
export type * from './inferred-types.js';
export { foldText } from './lookups/fold.js';
export { type ListItem, type ListLookup, listLookup } from './lookups/list-lookup.js';
export type { Lookup, LookupContext, LookupItem, LookupQuery } from './lookups/lookup.js';
export type { MessageKey, Messages } from './messages/messages.js';
export type { Convention } from './metadata/compile/registry.js';
export { AutoComplete } from './metadata/decorators/auto-complete.js';
export { DisplayIf, ReadOnly, ReadOnlyIf, RequiredIf, ShowIf, When } from './metadata/decorators/conditions.js';
export {
  AdditionalMetadata,
  DataType,
  Display,
  DisplayFormat,
  HiddenInput,
  Scaffold,
  Signed,
  UIHint,
} from './metadata/decorators/look.js';
export {
  DisplayColumn,
  defineDecorator,
  defineModel,
  MergeEdits,
  MetadataType,
  Validate,
} from './metadata/decorators/model.js';
export { Decimal, Percent } from './metadata/decorators/numbers.js';
export {
  Check,
  Compare,
  CreditCard,
  Email,
  Integer,
  Length,
  MustBeTrue,
  Pattern,
  Phone,
  Range,
  Remote,
  Required,
  Unique,
  Upload,
  Url,
} from './metadata/decorators/rules.js';
export { Alias, Binder, Choices, Field, InputError, Key, OneOf } from './metadata/decorators/shape.js';
export type { FieldDefinition } from './metadata/fields/compiled-field.js';
export type { Context, FieldContext } from './metadata/fields/context.js';
export type { FieldMetadata } from './metadata/fields/field-metadata.js';
export type { Condition, Decorator, ValueBinder } from './metadata/fields/field-options.js';
export { mapOf } from './metadata/fields/field-type.js';
export type { Choice } from './metadata/instances/choices.js';
export { type Path, pathOf, type Selector } from './metadata/paths.js';
export { type ModelMetadata, metadataOf } from './metadata/reflection.js';
export type { HtmlHelper } from './rendering/helpers/html-helper.js';
export type { TemplateField } from './rendering/helpers/template-field.js';
export { SafeHtml } from './rendering/markup/safe-html.js';
export { type Limits, RequestError } from './rules/limits.js';
export { folderStorage } from './storage/folder-storage.js';
export type { Storage } from './storage/storage.js';
export { arrayStore } from './tables/array-store.js';
export type { TablePage, TableQuery } from './tables/query.js';
export type { Dependent, Store } from './tables/store.js';
export { Wizard } from './wizard/decorator.js';
