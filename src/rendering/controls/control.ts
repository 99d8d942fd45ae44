import type { ListView } from '../../binding/form-view.js';
import { tokenOf } from '../../metadata/instances/value-text.js';
import { BoundedCache } from '../../text/bounded-cache.js';
import { NamedMarkup } from '../client/sibling-names.js';
import { Variation } from '../client/variation.js';
import type { BoundField } from '../fields/bound-field.js';
import type { FieldName } from '../fields/field-name.js';
import { perField } from '../fields/field-name.js';
import type { Attributes } from '../markup/attributes.js';
import { fused, mergeAttributes, writeAttribute, writeAttributes } from '../markup/attributes.js';
import { escapeHtml } from '../markup/safe-html.js';
import type { TemplateContext } from '../templates/template-context.js';
import type { Kind, KindInfo } from './kinds.js';
import { fitting, inputText } from './kinds.js';
import { modelAttributes } from './model-attributes.js';
import { notePassword, notePlainNumber } from './notes.js';

/** The attributes that each instance has its own of. */
const OWN = new Set(['name', 'id', 'value', 'checked']);
const MAY_HIDE = { no: 0, client: 1, server: 2 };

/** A control's attributes from the model, written once, and once more for each set that a template adds. */
class PreparedControl {
  readonly #markup: NamedMarkup;
  #extended: BoundedCache<PreparedControl> | undefined = undefined;
  /** The markup around the value, for the name that the field usually has. */
  #usual: { name: FieldName; id: string; baseId: string; start: string; end: string } | undefined = undefined;

  constructor(private readonly attributes: Attributes) {
    this.#markup = new NamedMarkup(attributes);
  }

  with(given: Attributes): PreparedControl {
    let key = '';
    for (const name in given) if (!OWN.has(name)) key += `${name}=${typeof given[name]}${given[name]}\0`;
    if (key === '') return this;
    this.#extended ??= new BoundedCache(16);
    return this.#extended.obtain(key, () => {
      const shared = Object.entries(given).filter(([name]) => !OWN.has(name));
      return new PreparedControl(mergeAttributes(this.attributes, Object.fromEntries(shared)));
    });
  }

  write(field: BoundField): string {
    return this.#markup.for(field);
  }

  /** `value` is what stands between the id and the ARIA. */
  writeAround(context: TemplateContext, given: Attributes | undefined, value: string): string {
    const { field, id, baseId } = context;
    const { name } = field;
    const isRenamed = given !== undefined && ('name' in given || 'id' in given);
    const usual = isRenamed ? undefined : this.#usual;
    if (usual?.name === name && usual.id === id && usual.baseId === baseId) return usual.start + value + usual.end;
    const start =
      this.write(field) +
      (givenAs('name', given) ?? ` name="${name.escaped}"`) +
      (givenAs('id', given) ?? ` id="${id}"`);
    const base = context.controlId ? escapeHtml(baseId) : baseId;
    const description = field.compiled.description === undefined ? '' : `${base}-description `;
    const end = 'aria-describedby' in this.attributes ? '' : ` aria-describedby="${description}${base}-message"`;
    if (name.isKept && !isRenamed) this.#usual ??= { name, id, baseId, start: fused(start), end: fused(end) };
    return start + value + end;
  }
}

/** An attribute as the template or the view gave it, if it did. */
function givenAs(name: string, given: Attributes | undefined): string | undefined {
  if (!given || !(name in given)) return undefined;
  const value = given[name];
  return value === undefined || value === null || value === false ? '' : ` ${writeAttribute(name, value)}`;
}

const controlsOf = perField((field: BoundField) => ({
  variation: new Variation(field),
  known: new BoundedCache<PreparedControl, string | number>(64),
}));

function preparedControl(context: TemplateContext, info: KindInfo, isNumberBox: boolean): PreparedControl {
  const { field } = context;
  const { variation, known } = controlsOf(field);
  const flags =
    (context.isLocked ? 1 : 0) +
    (field.errors.length > 0 ? 2 : 0) +
    (field.scope.isInOptional ? 4 : 0) +
    (field.keepsStored ? 8 : 0) +
    (isNumberBox ? 16 : 0) +
    32 * MAY_HIDE[field.mayHide] +
    128 * info.index;
  const varying = variation.keyFor(field);
  const key = varying === '' ? flags : `${flags}:${varying}`;
  return known.get(key) ?? known.obtain(key, () => new PreparedControl(modelAttributes(context, info, isNumberBox)));
}

function valueAttributes(
  { field }: TemplateContext,
  info: KindInfo,
  given: Attributes | undefined,
  isNumberBox: boolean,
): string {
  const { compiled } = field;
  if (!info.hasValue) {
    const isBox = info.kind === 'checkbox';
    return (
      (givenAs('value', given) ?? (isBox ? ' value="true"' : '')) +
      (givenAs('checked', given) ?? (isBox && field.value === true ? ' checked' : ''))
    );
  }
  const own = isNumberBox ? (field.typed ?? tokenOf(compiled, field.value, field.page.environment)) : field.text;
  const hasSeconds =
    compiled.dateKind && info.holds && own.at(-3) === ':' && own.at(-6) === ':' && !(given && 'step' in given);
  return ` value="${inputText(given && 'value' in given ? String(given.value ?? '') : own)}${hasSeconds ? '" step="1"' : '"'}`;
}

/** The element around an object's fields, a list's rows, or a set of radios or checkboxes. */
function wrapperAttributes(context: TemplateContext, info: KindInfo, extra: Attributes | undefined): string {
  const { field, id } = context;
  const focus = (field.state as ListView | undefined)?.isCommanded ? { tabindex: -1, autofocus: true } : undefined;
  if (info.kind === 'group') return writeAttributes(mergeAttributes({ id }, focus, extra, context.options.attributes));
  const own = { id, 'data-ef-name': field.name.text, 'data-ef-many': field.compiled.item !== undefined };
  // With no fieldset around it, the element names itself.
  const label = context.isFramed ? undefined : { role: 'group', 'aria-label': field.label };
  const named = writeAttributes(mergeAttributes(own, label, focus, extra && { ...extra, class: undefined }));
  return `${preparedControl(context, info, false).with({ class: extra?.class }).write(field)} ${named}`;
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
  if (field.compiled.isPassword) notePassword(context);
  const control = preparedControl(context, info, isNumberBox);
  return (given ? control.with(given) : control).writeAround(
    context,
    given,
    valueAttributes(context, info, given, isNumberBox),
  );
}
