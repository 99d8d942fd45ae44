import type { ListView } from '../../binding/form-view.js';
import { numberBoxText } from '../../metadata/instances/value-text.js';
import { BoundedCache } from '../../text/bounded-cache.js';
import { perField } from '../cache/field-cache.js';
import { NamedMarkup } from '../client/sibling-names.js';
import type { BoundField } from '../fields/bound-field.js';
import type { Attributes } from '../markup/attributes.js';
import { mergeAttributes, writeAttribute, writeAttributes } from '../markup/attributes.js';
import { escapeHtml } from '../markup/safe-html.js';
import type { TemplateContext } from '../templates/template-context.js';
import { controlKey, type StateKey } from './control-state.js';
import type { Kind, KindInfo } from './kinds.js';
import { fitting, inputText } from './kinds.js';
import { modelAttributes } from './model-attributes.js';
import { noteFiles, notePassword, notePlainNumber } from './notes.js';

/** The attributes that each instance has its own of. */
const isOwn = (name: string): boolean => name === 'name' || name === 'id' || name === 'value' || name === 'checked';

/** Whether `given` has these names and values in turn, apart from an instance's own. */
function consistsOf(given: Attributes, shared: readonly unknown[]): boolean {
  let at = 0;
  for (const name in given) if (!isOwn(name) && (shared[at++] !== name || shared[at++] !== given[name])) return false;
  return at === shared.length;
}

/** A control's attributes from the model, written once, and once more for each set that a template adds. */
class CachedControl {
  readonly #markup: NamedMarkup;
  readonly #isDescribed: boolean;
  readonly #extended: { shared: unknown[]; control: CachedControl }[] = [];

  constructor(private readonly attributes: Attributes) {
    this.#markup = new NamedMarkup(attributes);
    this.#isDescribed = 'aria-describedby' in attributes;
  }

  with(given: Attributes): CachedControl {
    for (const { shared, control } of this.#extended) if (consistsOf(given, shared)) return control;
    const entries = Object.entries(given).filter(([name]) => !isOwn(name));
    const control = new CachedControl(mergeAttributes(this.attributes, Object.fromEntries(entries)));
    // An object may have changed by the time that it is given again.
    const isLasting = entries.every(([, value]) => value !== Object(value));
    if (isLasting && this.#extended.push({ shared: entries.flat(), control }) > 16) this.#extended.shift();
    return control;
  }

  write(field: BoundField): string {
    return this.#markup.for(field);
  }

  /** `value` is what stands between the id and the ARIA. */
  writeAround(context: TemplateContext, given: Attributes | undefined, value: string): string {
    const { field, id, baseId } = context;
    const start =
      this.write(field) +
      (givenAs('name', given) ?? ` name="${field.escapedName}"`) +
      (givenAs('id', given) ?? ` id="${id}"`);
    const base = context.controlId ? escapeHtml(baseId) : baseId;
    const description = field.compiled.description === undefined ? '' : `${base}-description `;
    const end = this.#isDescribed ? '' : ` aria-describedby="${description}${base}-message"`;
    return start + value + end;
  }
}

/** An attribute as the template or the view gave it, if it did. */
function givenAs(name: string, given: Attributes | undefined): string | undefined {
  if (!given || !(name in given)) return undefined;
  const value = given[name];
  return value === undefined || value === null || value === false ? '' : ` ${writeAttribute(name, value)}`;
}

const controlsOf = perField(() => new BoundedCache<CachedControl, StateKey>(64));

function cachedControl(context: TemplateContext, info: KindInfo, isNumberBox: boolean): CachedControl {
  const key = controlKey(context.field, context.isLocked, info.index * 2 + Number(isNumberBox));
  const controls = controlsOf(context.field);
  return controls.get(key) ?? controls.set(key, new CachedControl(modelAttributes(context, info, isNumberBox)));
}

const checkedAttribute = (field: BoundField): string => (field.value === true ? ' checked' : '');
const inputValue = (field: BoundField): string => inputText(field.text);
const plainNumber = (field: BoundField): string => inputText(field.typed ?? numberBoxText(field.compiled, field.value));
const hasSeconds = ({ text }: BoundField): boolean => text.at(-3) === ':' && text.at(-6) === ':';

function valueAttributes(
  field: BoundField,
  info: KindInfo,
  given: Attributes | undefined,
  isNumberBox: boolean,
): string {
  if (!info.hasValue) {
    const isBox = info.kind === 'checkbox';
    return (
      (givenAs('value', given) ?? (isBox ? ' value="true"' : '')) +
      (givenAs('checked', given) ?? (isBox ? field.varying(checkedAttribute) : ''))
    );
  }
  const value =
    given && 'value' in given
      ? inputText(String(given.value ?? ''))
      : field.varying(isNumberBox ? plainNumber : inputValue);
  const needsStep = info.kind.includes('time') && !(given && 'step' in given) && field.decide(hasSeconds);
  return ` value="${value}${needsStep ? '" step="1"' : '"'}`;
}

const isCommanded = ({ state }: BoundField): boolean => Boolean((state as ListView | undefined)?.isCommanded);

/** The element around an object's fields, a list's rows, or a set of radios or checkboxes. */
function wrapperAttributes(context: TemplateContext, info: KindInfo, extra: Attributes | undefined): string {
  const { field, id } = context;
  const focus = field.decide(isCommanded) ? { tabindex: -1, autofocus: true } : undefined;
  if (info.kind === 'group') return writeAttributes(mergeAttributes({ id }, focus, extra, context.options.attributes));
  const own = { id, 'data-ef-name': field.name, 'data-ef-many': field.compiled.item !== undefined };
  // With no fieldset around it, the element names itself.
  const label = context.isFramed ? undefined : { role: 'group', 'aria-label': field.label };
  const named = writeAttributes(mergeAttributes(own, label, focus, extra && { ...extra, class: undefined }));
  return `${cachedControl(context, info, false).with({ class: extra?.class }).write(field)} ${named}`;
}

/** The attributes of a field's control: ours, then the template's `extra`, then those given to the helper. */
export function controlAttributes(context: TemplateContext, wanted: Kind, extra?: Attributes): string {
  const {
    field,
    options: { attributes },
  } = context;
  const info = fitting(wanted, field);
  if (info.kind === 'group' || info.kind === 'choices') return wrapperAttributes(context, info, extra);
  const isOneOfMany = info.kind === 'radio' || info.kind === 'choice';
  const given =
    attributes && (extra || isOneOfMany)
      ? mergeAttributes(extra, attributes, isOneOfMany ? { id: extra?.id } : undefined)
      : (extra ?? attributes);
  const isNumberBox =
    given !== undefined &&
    field.compiled.numberStyle !== undefined &&
    (given.type === 'number' || given.type === 'range');
  if (isNumberBox) notePlainNumber(context);
  if (field.compiled.isWriteOnly) (field.compiled.isPassword ? notePassword : noteFiles)(context);
  const control = cachedControl(context, info, isNumberBox);
  return (given ? control.with(given) : control).writeAround(
    context,
    given,
    valueAttributes(field, info, given, isNumberBox),
  );
}
