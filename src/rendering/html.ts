import type { FieldMetadata } from '../metadata/field.js';
import type { AnyClass } from '../metadata/field-type.js';
import { MESSAGE_KEYS, type MessageKey, type MessageValues } from '../rules/messages.js';
import { didYouMean } from '../rules/nearest.js';
import { Call } from './call.js';
import { hiddenInputs } from './hidden.js';
import type { ChoiceOptions, ControlOptions, FormOptions, HtmlHelper, SuggestOptions } from './html-helper.js';
import type { Page, RouteValues } from './page.js';
import { assetTags, formTag } from './page-parts.js';
import { description, label, type PartOptions, validationMessage } from './parts.js';
import type { Place } from './places/place.js';
import { displayText } from './places/value-labels.js';
import { NOTHING, SafeHtml } from './safe-html.js';
import { summaryLines } from './summary.js';
import { type Target, TemplatedHelper } from './templated.js';

const KNOWN_MESSAGES = new Set(MESSAGE_KEYS);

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
    return this.#part(label, target, options);
  }

  descriptionFor(target?: Target, options?: PartOptions): SafeHtml {
    return this.#part(description, target, options);
  }

  validationMessageFor(target?: Target, options?: PartOptions): SafeHtml {
    return this.#part(validationMessage, target, options);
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

  nameFor(target?: Target): string {
    return this.placeOf(target).name;
  }

  idFor(target?: Target): string {
    return this.callFor(target).id;
  }

  valueFor(target?: Target): string {
    return this.placeOf(target).text;
  }

  displayNameFor(target?: Target): string {
    return this.placeOf(target).label;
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
    return displayText(this.placeOf(target));
  }

  metadataFor(target?: Target): FieldMetadata {
    return this.placeOf(target).metadata;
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
    return this.#builtIn('Boolean', target, options, { layout: 'checkbox' });
  }

  dropDownListFor(target?: Target, options?: ChoiceOptions): SafeHtml {
    return this.#builtIn('Select', target, options, options?.choices && { choices: options.choices });
  }

  radioListFor(target?: Target, options?: ChoiceOptions): SafeHtml {
    return this.#builtIn('RadioList', target, options, options?.choices && { choices: options.choices });
  }

  autoCompleteFor(target?: Target, options: SuggestOptions = {}): SafeHtml {
    const { lookup, url, param = 'term', minLength = 1 } = options;
    const suggestions = (lookup ?? url) ? { lookup, url, param, minLength, freeText: true, dependsOn: [] } : undefined;
    return this.#builtIn('AutoComplete', target, options, suggestions && { suggestions });
  }

  hiddenFor(target?: Target, options?: ControlOptions): SafeHtml {
    const call = this.callFor(target, options);
    this.claimId(call);
    return this.shown(call, 'span', () => new SafeHtml(hiddenInputs(call)));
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

  urlFor(controller: AnyClass, action: string, values?: RouteValues): string {
    return this.#page.host.urlFor(controller, action, values);
  }

  message(key: MessageKey, values?: MessageValues): string {
    if (!KNOWN_MESSAGES.has(key)) throw new TypeError(`There is no message "${key}".${didYouMean(key, MESSAGE_KEYS)}`);
    return this.#page.environment.say(key, values);
  }

  translate(text: string): string {
    return this.#page.environment.translate?.(text) ?? text;
  }

  protected scopedTo(call: Call): Html {
    return new Html(call, true);
  }

  get #page(): Page {
    return this.call.place.page;
  }

  get #root(): Place {
    let { place } = this.call;
    while (place.parent) place = place.parent;
    return place;
  }

  #part(
    write: (call: Call, options?: PartOptions) => string,
    target: Target,
    options: PartOptions | undefined,
  ): SafeHtml {
    if (target === undefined) return new SafeHtml(write(this.call, options));
    const call = this.callFor(target);
    return this.shown(call, 'span', () => new SafeHtml(write(call, options)));
  }

  #pagePart(name: string, data: object): SafeHtml {
    return this.run(
      this.#page.templates.first(`Parts/${name}`),
      new Call(this.#root, Object.assign({}, this.call.data, data), false),
    );
  }

  /** An explicit control is the built-in template, whatever the application overrides. */
  #builtIn(name: string, target: Target, options: ControlOptions | undefined, more?: Partial<Call>): SafeHtml {
    return this.control(
      Object.assign(this.callFor(target, options), more),
      this.#page.templates.builtIn(`EditorTemplates/${name}`),
    );
  }
}
