export type { Form } from './binding/form.js';
export type { CheckContext, RemoteCheck } from './binding/remote-check.js';
export type { ValidationContext, ValidationIssue } from './binding/validation/model-checks.js';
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
export { createForms, type Forms } from './http/forms.js';
export type { ModelOptions } from './http/model-options.js';
export type { FormsOptions } from './http/options.js';
export { foldText } from './lookups/fold.js';
export { type ListItem, type ListLookup, listLookup } from './lookups/list-lookup.js';
export type { Lookup, LookupContext, LookupItem, LookupQuery } from './lookups/lookup.js';
export type { Decorator } from './metadata/annotations.js';
export type { Choice } from './metadata/choices.js';
export type { Condition } from './metadata/conditions.js';
export type { Context, FieldContext } from './metadata/context.js';
export { AutoComplete } from './metadata/decorators/auto-complete.js';
export { DisplayIf, ReadOnly, ReadOnlyIf, RequiredIf, ShowIf, When } from './metadata/decorators/conditions.js';
export {
  AdditionalMetadata,
  DataType,
  Display,
  DisplayFormat,
  HiddenInput,
  Scaffold,
  UIHint,
} from './metadata/decorators/look.js';
export { defineDecorator, defineModel, MetadataType, Validate } from './metadata/decorators/model.js';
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
  Upload,
  Url,
} from './metadata/decorators/rules.js';
export {
  Alias,
  Binder,
  Choices,
  Field,
  InputError,
  Key,
  OneOf,
  type ValueBinder,
} from './metadata/decorators/shape.js';
export type { FieldDefinition, FieldMetadata } from './metadata/field.js';
export { mapOf } from './metadata/field-type.js';
export { type Path, pathOf, type Selector } from './metadata/paths.js';
export { type ModelMetadata, metadataOf } from './metadata/reflection.js';
export type { Convention } from './metadata/registry.js';
export type { HtmlHelper } from './rendering/html-helper.js';
export { SafeHtml } from './rendering/safe-html.js';
export type { TemplateField } from './rendering/template-field.js';
export { type Limits, RequestError } from './rules/limits.js';
export type { MessageKey, Messages } from './rules/messages.js';
