import type { FieldMetadata } from '../metadata/field.js';
import { typeOfValue } from '../metadata/field-type.js';
import { isMultiple } from '../metadata/rows.js';
import { subtypeNameOf, subtypesOf } from '../metadata/subtypes.js';
import { isIncluded } from '../offer/fields.js';
import { mayChangeType } from '../offer/objects.js';
import { type Attributes, hiddenInput } from './attributes.js';
import { Call, type Layout } from './call.js';
import { choiceGroups, type Group, type TemplateChoice, toGroups } from './choices.js';
import type { ControlKind } from './control-kinds.js';
import { controlAttributes } from './controls.js';
import { type LookupState, lookupState } from './live/suggest.js';
import { layoutOf, nextTemplate } from './next-template.js';
import { listNotes, noteLabel } from './notes.js';
import { fieldsOf, isCircular, sectionOf, sectionsOf } from './places/objects.js';
import type { Place } from './places/place.js';
import { blankRowOf, isResizable, rowsOf } from './places/rows.js';
import { isDisplayed } from './places/value-labels.js';
import { addButton, commandButton, DEFAULT_BUTTON, listAttributes, rowButtons, rowMarker } from './row-parts.js';
import { NOTHING, SafeHtml } from './safe-html.js';
import type { TemplateField, TemplateRow, TemplateSubtype } from './template-field.js';

const namesOf = (files: unknown): string[] => [files ?? []].flat().map((file) => (file as File).name);

/** A call as templates see it. Everything is worked out when it is asked for. */
export class FieldView implements TemplateField {
  constructor(readonly call: Call) {}

  get name(): string {
    return this.call.place.name;
  }

  get id(): string {
    return this.call.id;
  }

  get value(): unknown {
    return this.call.place.value;
  }

  get text(): string {
    return this.call.place.text;
  }

  get errors(): readonly string[] {
    return this.call.place.errors;
  }

  get metadata(): FieldMetadata {
    return this.call.place.metadata;
  }

  get container(): object {
    return this.call.place.holder;
  }

  get isLocked(): boolean {
    return this.call.isLocked;
  }

  get layout(): Layout {
    return layoutOf(this.call);
  }

  get attributes(): SafeHtml {
    return new SafeHtml(controlAttributes(this.call, 'any'));
  }

  attributesFor(kind: ControlKind, extra?: Attributes): SafeHtml {
    const own = kind === 'group' && this.#isResizable ? { ...listAttributes(this.call.place), ...extra } : extra;
    return new SafeHtml(controlAttributes(this.call, kind, own));
  }

  get choices(): Group<TemplateChoice>[] {
    return choiceGroups(this.call);
  }

  get currency(): string | undefined {
    const { plan, page } = this.call.place;
    return plan.format.currency && page.environment.culture.currencySign(plan.format.currency);
  }

  get lookup(): LookupState {
    const { place, suggestions, isLocked } = this.call;
    const state = lookupState(place, suggestions ?? place.plan.suggestions, isLocked);
    if (state.kind === 'one' && !isLocked) noteLabel(this.call, state.chosen[0]?.label);
    return state;
  }

  get files(): TemplateField['files'] {
    const { entry, original, value, page } = this.call.place;
    const isUnsaved = entry?.changed && !page.form?.isValid;
    return {
      stored: namesOf(isUnsaved ? original : value),
      again: isUnsaved && this.errors.length === 0 ? namesOf(value) : [],
    };
  }

  get fields(): TemplateField[] {
    const { place, mode } = this.call;
    if (place.plan.shape !== 'object' || (place.value && isCircular(place))) return [];
    const isOffered = (each: Place): boolean => isIncluded(each.plan, place.only) && !isCircular(each);
    const views: FieldView[] = [];
    for (const each of fieldsOf(place))
      if (mode === 'Editor' ? isOffered(each) : isDisplayed(each)) views.push(this.#view(each));
    return views;
  }

  get groups(): Group<TemplateField>[] {
    return toGroups(this.fields as FieldView[], ({ call: { place } }) => place.read(place.plan.group));
  }

  get subtypes(): TemplateSubtype[] {
    const { place } = this.call;
    const held = place.value ? subtypeNameOf(place.plan, place.value) : undefined;
    const sections = sectionsOf(place);
    const names = new Set([...subtypesOf(place.plan).map(([name]) => name), ...(held === undefined ? [] : [held])]);
    return [...names].map((name) => {
      const section = sectionOf(place, name);
      const label = section.plan.hasLiveText ? section.plan.metadata.displayName : section.label;
      return { name, label, selected: name === held, field: sections.has(name) ? this.#view(section) : undefined };
    });
  }

  get rows(): TemplateField[] {
    return this.call.place.plan.item ? rowsOf(this.call.place).map((each) => this.#view(each)) : [];
  }

  get isTabular(): boolean {
    const rows = this.rows as FieldView[];
    const type = typeOfValue(rows[0]?.value);
    return rows.every(
      ({ call, value }) => value && typeOfValue(value) === type && nextTemplate(call).name === 'Object',
    );
  }

  get blankRow(): TemplateField | undefined {
    const row = this.#isResizable ? blankRowOf(this.call.place) : undefined;
    return row && this.#view(row);
  }

  get row(): TemplateRow | undefined {
    const { row, parent: list, page } = this.call.place;
    if (!row || !list) return undefined;
    const isOpen = isResizable(list) && !this.isLocked;
    return {
      label: page.environment.say('row', { number: row.at + 1 }),
      key: row.mapKey,
      keyField: row.keyPlace && isOpen ? this.#view(row.keyPlace) : undefined,
      marker: new SafeHtml(rowMarker(list, row, !isOpen)),
      buttons: isOpen ? new SafeHtml(rowButtons(list, row)) : NOTHING,
    };
  }

  get marker(): SafeHtml {
    const { plan, value, name, only } = this.call.place;
    if (this.isLocked) return NOTHING;
    if (plan.shape === 'scalar')
      return value === null && plan.blank === null ? NOTHING : new SafeHtml(hiddenInput(name, 'false'));
    const isRows = !isMultiple(plan) || (this.call.template ?? plan.templateHint) === 'Collection';
    const hasButtons = plan.item ? this.#isResizable && isRows : mayChangeType(plan, only);
    return new SafeHtml(
      (hasButtons ? DEFAULT_BUTTON : '') + (plan.item ? hiddenInput(name, '') + listNotes(this.call.place) : ''),
    );
  }

  get buttons(): SafeHtml {
    const { place } = this.call;
    if (place.plan.item) return this.#isResizable ? new SafeHtml(addButton(place)) : NOTHING;
    return mayChangeType(place.plan, place.only) && !this.isLocked
      ? new SafeHtml(commandButton(place, place.name, 'changeType'))
      : NOTHING;
  }

  get #isResizable(): boolean {
    const { place } = this.call;
    return place.plan.item !== undefined && isResizable(place) && !this.isLocked;
  }

  #view(place: Place): FieldView {
    const call = new Call(place, this.call.data, this.isLocked);
    call.mode = this.call.mode;
    return new FieldView(call);
  }
}
