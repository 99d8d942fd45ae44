import type { MessageKey } from '../../messages/messages.js';
import type { FieldMetadata } from '../../metadata/fields/field-metadata.js';
import type { AnyClass } from '../../metadata/fields/field-type.js';
import type { ChoiceList } from '../../metadata/instances/choices.js';
import type { Selector } from '../../metadata/paths.js';
import type { PartOptions } from '../controls/labels.js';
import type { FormOptions } from '../controls/tags.js';
import type { Attributes } from '../markup/attributes.js';
import type { SafeHtml } from '../markup/safe-html.js';
import type { RouteValues } from '../page/page.js';
import type { TemplateField } from './template-field.js';

/** The options of the explicit controls. */
export interface ControlOptions {
  /** `class` is added to the control's own; other attributes replace its own. */
  attributes?: Attributes;
}

/** The options of the templated helpers. */
export interface EditorOptions extends ControlOptions {
  /** A template to try before the hint. */
  template?: string;
  /** Added to the `data` that this template and those below it see. */
  data?: Record<string, unknown>;
}

/** The options of `dropDownListFor` and `radioListFor`. */
export interface ChoiceOptions extends ControlOptions {
  /** Options to show in place of the field's own. The server enforces only `Choices`. */
  choices?: ChoiceList;
}

/** The options of `autoCompleteFor`. Naming a source gives a free-text box with suggestions. */
export interface SuggestOptions extends ControlOptions {
  lookup?: string;
  url?: string;
  param?: string;
  minLength?: number;
}

/** The options of `submitButton`. */
export interface ButtonOptions extends ControlOptions {
  value?: string;
}

type Target<Model> = Selector<Model> | TemplateField;

/** The variable `html` of views and templates. In a template, a helper given no selector means its own field. */
export interface HtmlHelper<Model> {
  readonly locale: string;
  readonly direction: 'ltr' | 'rtl';
  readonly timeZone: string;

  /** A field's editor template. */
  editorFor(selector?: Target<Model>, options?: EditorOptions): SafeHtml;
  /** A field's display template. */
  displayFor(selector?: Target<Model>, options?: EditorOptions): SafeHtml;
  editorForModel(options?: EditorOptions): SafeHtml;
  displayForModel(options?: EditorOptions): SafeHtml;
  /** Label, description, editor and message together. */
  fieldFor(selector?: Target<Model>, options?: EditorOptions): SafeHtml;
  /** A row of a list or dictionary, with its marker and buttons. `part` names a template in `Parts` to use for `Row`. */
  rowFor(selector?: Target<Model>, options?: EditorOptions & { part?: string }): SafeHtml;

  labelFor(selector?: Target<Model>, options?: PartOptions): SafeHtml;
  descriptionFor(selector?: Target<Model>, options?: PartOptions): SafeHtml;
  validationMessageFor(selector?: Target<Model>, options?: PartOptions): SafeHtml;
  /** All errors, each linked to its field. */
  validationSummary(): SafeHtml;
  /** The `<form>` tag, with the right `enctype` and the CSRF token. */
  beginForm(options?: FormOptions): SafeHtml;
  endForm(): SafeHtml;
  /** A submit button, by default "Save". Its `value` comes back as `form.button`. */
  submitButton(text?: string, options?: ButtonOptions): SafeHtml;

  nameFor(selector?: Target<Model>): string;
  idFor(selector?: Target<Model>): string;
  /** The text that the field's editor shows. */
  valueFor(selector?: Target<Model>): string;
  displayNameFor(selector?: Target<Model>): string;
  shortNameFor(selector?: Target<Model>): string;
  groupNameFor(selector?: Target<Model>): string;
  promptFor(selector?: Target<Model>): string;
  /** The value as plain text for people: formatted, or a choice's or lookup's label. */
  displayTextFor(selector?: Target<Model>): string;
  /** The metadata for this instance, with conventions and conditions applied. */
  metadataFor(selector?: Target<Model>): FieldMetadata;

  textBoxFor(selector?: Target<Model>, options?: ControlOptions): SafeHtml;
  textAreaFor(selector?: Target<Model>, options?: ControlOptions): SafeHtml;
  passwordFor(selector?: Target<Model>, options?: ControlOptions): SafeHtml;
  checkBoxFor(selector?: Target<Model>, options?: ControlOptions): SafeHtml;
  dropDownListFor(selector?: Target<Model>, options?: ChoiceOptions): SafeHtml;
  radioListFor(selector?: Target<Model>, options?: ChoiceOptions): SafeHtml;
  /** Hidden inputs for a value or a whole object. Passwords and files are left out. */
  hiddenFor(selector?: Target<Model>, options?: ControlOptions): SafeHtml;
  autoCompleteFor(selector?: Target<Model>, options?: SuggestOptions): SafeHtml;
  /** The editor, locked in look only: a post can still change the field. `ReadOnlyIf` is what protects it. */
  readOnlyIfFor(selector: Target<Model>, flag: boolean, options?: EditorOptions): SafeHtml;

  /** The stylesheets and the script, for a layout's `<head>`. */
  assets(): SafeHtml;
  /** The notice left by `redirect`, shown once. */
  notice(): SafeHtml;
  csrfToken(): string;
  urlFor<Controller>(controller: AnyClass<Controller>, action: keyof Controller & string, values?: RouteValues): string;
  /** A view cannot import a controller, so it may give its name: `'Customers'` for `CustomersController`. */
  urlFor(controller: string, action: string, values?: RouteValues): string;
  /** A built-in message in the request's language. */
  message(key: MessageKey, values?: Record<string, string | number>): string;
  /** A text of your own, through the `translate` option. */
  translate(text: string): string;
}
