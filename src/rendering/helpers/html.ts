import { MESSAGE_KEYS, type MessageKey, type MessageValues } from '../../messages/messages.js';
import type { FieldMetadata } from '../../metadata/fields/field-metadata.js';
import type { AnyClass } from '../../metadata/fields/field-type.js';
import { memberPath, WIRE } from '../../metadata/paths.js';
import { didYouMean } from '../../text/nearest.js';
import { hiddenInputs } from '../controls/hidden.js';
import { description, label, type PartOptions, validationMessage } from '../controls/labels.js';
import { summaryLines } from '../controls/summary.js';
import { assetTags, type FormOptions, formTag } from '../controls/tags.js';
import type { BoundField } from '../fields/bound-field.js';
import { displayText } from '../fields/display-text.js';
import { type DrawOptions, TemplateContext, type ViewData } from '../fields/template-context.js';
import { mergeAttributes, writeAttributes } from '../markup/attributes.js';
import { escapeHtml, NOTHING, SafeHtml } from '../markup/safe-html.js';
import type { Page, RouteValues } from '../page/page.js';
import type { TemplateScope } from '../templates/compile.js';
import type { Template } from '../templates/store.js';
import type { ButtonOptions, ChoiceOptions, ControlOptions, HtmlHelper, SuggestOptions } from './html-helper.js';
import { type Target, TemplatedHelper } from './templated.js';

const KNOWN_MESSAGES = new Set(MESSAGE_KEYS);

/** `hiddenFor` has no file, since there is nothing about it to change. */
const HIDDEN: Template = {
  file: '',
  name: '',
  isBuiltIn: true,
  isInline: true,
  render: (variables) => hiddenInputs((variables as TemplateScope & { context: TemplateContext }).context),
};

export class Html extends TemplatedHelper implements HtmlHelper<never> {
  get locale(): string {
    return this.#page.environment.context.locale;
  }

  get direction(): 'ltr' | 'rtl' {
    return this.#page.environment.culture.direction;
  }

  get timeZone(): string {
    return this.#page.environment.timeZone;
  }

  labelFor(target?: Target, options?: PartOptions): SafeHtml {
    return this.part(label, target, options);
  }

  descriptionFor(target?: Target, options?: PartOptions): SafeHtml {
    return this.part(description, target, options);
  }

  validationMessageFor(target?: Target, options?: PartOptions): SafeHtml {
    return this.part(validationMessage, target, options);
  }

  validationSummary(): SafeHtml {
    return this.#pagePart('ValidationSummary', { errors: summaryLines(this.#root) });
  }

  beginForm(options?: FormOptions): SafeHtml {
    return new SafeHtml(formTag(this.#root, options));
  }

  endForm(): SafeHtml {
    return new SafeHtml('</form>');
  }

  submitButton(text?: string, { value, attributes }: ButtonOptions = {}): SafeHtml {
    const name = value === undefined ? undefined : memberPath(this.#root.name, WIRE.button);
    const all = mergeAttributes({ type: 'submit', class: this.#page.classes.button, name, value }, attributes);
    return new SafeHtml(
      `<button ${writeAttributes(all)}>${escapeHtml(text === undefined ? this.message('save') : this.translate(text))}</button>`,
    );
  }

  nameFor(target?: Target): string {
    return this.fieldOf(target).name;
  }

  idFor(target?: Target): string {
    return this.contextFor(this.fieldOf(target)).id;
  }

  valueFor(target?: Target): string {
    return this.fieldOf(target).text;
  }

  displayNameFor(target?: Target): string {
    return this.fieldOf(target).label;
  }

  shortNameFor(target?: Target): string {
    return this.metadataFor(target).shortName;
  }

  groupNameFor(target?: Target): string {
    return this.metadataFor(target).group ?? '';
  }

  promptFor(target?: Target): string {
    return this.metadataFor(target).prompt ?? '';
  }

  displayTextFor(target?: Target): string {
    const field = this.fieldOf(target);
    return field === this.context.drawing || field.isSeen ? displayText(field) : '';
  }

  metadataFor(target?: Target): FieldMetadata {
    return this.fieldOf(target).metadata;
  }

  textBoxFor(target?: Target, options?: ControlOptions): SafeHtml {
    return this.#builtIn('String', target, options);
  }

  textAreaFor(target?: Target, options?: ControlOptions): SafeHtml {
    return this.#builtIn('MultilineText', target, options);
  }

  passwordFor(target?: Target, options?: ControlOptions): SafeHtml {
    return this.#builtIn('Password', target, options);
  }

  checkBoxFor(target?: Target, options?: ControlOptions): SafeHtml {
    return this.#builtIn('Boolean', target, { ...options, layout: 'checkbox' });
  }

  dropDownListFor(target?: Target, options?: ChoiceOptions): SafeHtml {
    return this.#builtIn('Select', target, options);
  }

  radioListFor(target?: Target, options?: ChoiceOptions): SafeHtml {
    return this.#builtIn('RadioList', target, options);
  }

  autoCompleteFor(target?: Target, options: SuggestOptions = {}): SafeHtml {
    const { lookup, url, param = 'term', minLength = 1 } = options;
    const suggestions = (lookup ?? url) ? { lookup, url, param, minLength, freeText: true, dependsOn: [] } : undefined;
    return this.#builtIn('AutoComplete', target, { attributes: options.attributes, suggestions });
  }

  hiddenFor(target?: Target, options?: ControlOptions): SafeHtml {
    return this.draw(this.fieldOf(target), options, HIDDEN);
  }

  assets(): SafeHtml {
    return new SafeHtml(assetTags(this.#page));
  }

  notice(): SafeHtml {
    const notice = this.#page.host.takeNotice();
    return notice ? this.#pagePart('Notice', { notice }) : NOTHING;
  }

  csrfToken(): string {
    return this.#page.host.csrfToken();
  }

  urlFor(controller: AnyClass | string, action: string, values?: RouteValues): string {
    return this.#page.host.urlFor(controller, action, values);
  }

  message(key: MessageKey, values?: MessageValues): string {
    if (!KNOWN_MESSAGES.has(key)) throw new TypeError(`There is no message "${key}".${didYouMean(key, MESSAGE_KEYS)}`);
    return this.#page.environment.message(key, values);
  }

  translate(text: string): string {
    return this.#page.environment.translate?.(text) ?? text;
  }

  get #page(): Page {
    return this.context.field.page;
  }

  get #root(): BoundField {
    let { field } = this.context;
    while (field.scope.parent) field = field.scope.parent;
    return field;
  }

  #pagePart(name: string, data: ViewData): SafeHtml {
    const context = new TemplateContext(this.#root, { ...this.context.data, ...data }, this.context.runTemplate);
    return this.run(context, this.#page.templates.first(`Parts/${name}`));
  }

  /** An explicit control is the built-in template, whatever the application overrides. */
  #builtIn(name: string, target: Target, options: DrawOptions | undefined): SafeHtml {
    return this.draw(this.fieldOf(target), options, this.#page.templates.builtIn(`EditorTemplates/${name}`));
  }
}

export const helperFor = (context: TemplateContext): Html => new Html(context);
