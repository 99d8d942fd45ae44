import { leafOf } from '../../metadata/compile/compile-field.js';
import { derivedClasses } from '../../metadata/compile/registry.js';
import type { FieldMetadata } from '../../metadata/fields/field-metadata.js';
import type { Width } from '../../metadata/fields/field-options.js';
import { type AnyClass, typeOfValue } from '../../metadata/fields/field-type.js';
import { filesIn, isMultiple } from '../../metadata/fields/lists.js';
import { isNumeric } from '../../metadata/instances/value-text.js';
import { isIncluded } from '../../offer/fields.js';
import { mayChangeType } from '../../offer/objects.js';
import { mayMove } from '../../offer/rows.js';
import { type LookupState, lookupState } from '../client/suggest.js';
import { choiceGroups, type Group, type TemplateChoice, toGroups } from '../controls/choices.js';
import { controlAttributes } from '../controls/control.js';
import { objectNote } from '../controls/edit-notes.js';
import { listNotes, noteLabel } from '../controls/notes.js';
import {
  addButton,
  commandButton,
  DEFAULT_BUTTON,
  listAttributes,
  rowButtons,
  rowMarker,
} from '../controls/row-buttons.js';
import type { BoundField } from '../fields/bound-field.js';
import { type BoundList, listIn, listOf } from '../fields/bound-list.js';
import { isCircular, objectIn } from '../fields/bound-object.js';
import { oneOfIn } from '../fields/bound-one-of.js';
import { displayText, isDisplayed } from '../fields/display-text.js';
import { layoutOf, nextTemplate } from '../fields/next-template.js';
import type { TemplateContext } from '../fields/template-context.js';
import { fieldThrough } from '../fields/through.js';
import { type Attributes, hiddenInput } from '../markup/attributes.js';
import type { ControlKind } from '../markup/kinds.js';
import { NOTHING, SafeHtml } from '../markup/safe-html.js';
import type { Layout } from '../templates/candidates.js';
import type { TemplateField, TemplateRow, TemplateSubtype } from './template-field.js';

const namesOf = (files: unknown): string[] => filesIn(files).map(({ name }) => name);

/** A field as templates see it. Everything is worked out when it is asked for. */
export class FieldView implements TemplateField {
  readonly #field: BoundField;
  readonly #from: TemplateContext;

  /** `from` is the context of the template that has it: the field's own, or one above it. */
  constructor(field: BoundField, from: TemplateContext) {
    this.#field = field;
    this.#from = from;
  }

  static fieldOf(view: FieldView): BoundField {
    return view.#field;
  }

  get #context(): TemplateContext {
    return this.#from.field === this.#field ? this.#from : this.#from.for(this.#field, this.#from.mode);
  }

  get name(): string {
    return this.#field.name;
  }

  get hasName(): boolean {
    return this.#field.name !== '';
  }

  get id(): string {
    return this.#context.id;
  }

  get value(): unknown {
    return this.#field.value;
  }

  get text(): string {
    return this.#field.text;
  }

  get errors(): readonly string[] {
    return this.#field.errors;
  }

  get metadata(): FieldMetadata {
    return this.#field.metadata;
  }

  get container(): object {
    return this.#field.scope.container;
  }

  get isLocked(): boolean {
    return this.#context.isLocked;
  }

  get layout(): Layout {
    return layoutOf(this.#context);
  }

  get width(): Width | undefined {
    return this.#field.compiled.width;
  }

  get attributes(): SafeHtml {
    return new SafeHtml(controlAttributes(this.#context, 'any'));
  }

  attributesFor(kind: ControlKind, extra?: Attributes): SafeHtml {
    const list = kind === 'group' && this.#openList;
    return new SafeHtml(
      controlAttributes(this.#context, kind, list ? { ...listAttributes(list.field), ...extra } : extra),
    );
  }

  get choices(): Group<TemplateChoice>[] {
    return choiceGroups(this.#context);
  }

  get currency(): string | undefined {
    const { currency } = this.#field.compiled.format;
    return (currency && this.#field.page.environment.culture.currencySign(currency)) || undefined;
  }

  get percentSign(): string | undefined {
    return this.#field.compiled.numberStyle?.percent ? this.#field.page.environment.culture.percentSign : undefined;
  }

  get lookup(): LookupState {
    const context = this.#context;
    const state = lookupState(
      this.#field,
      context.options.suggestions ?? this.#field.compiled.suggestions,
      context.isLocked,
    );
    if (state.kind === 'one' && !context.isLocked) noteLabel(context, state.chosen[0]?.label);
    return state;
  }

  get files(): TemplateField['files'] {
    const { state, original, value, page } = this.#field;
    const isUnsaved = state?.changed && !page.form?.isValid;
    return {
      stored: namesOf(isUnsaved ? original : value),
      again:
        isUnsaved && this.errors.length === 0
          ? namesOf(filesIn(value).filter((file) => !page.form?.keptFiles.has(file)))
          : [],
    };
  }

  get fields(): FieldView[] {
    const field = this.#field;
    if (field.compiled.shape !== 'object' || (field.value && isCircular(field))) return [];
    const { only } = field;
    const context = this.#context;
    const isInEditor = (each: BoundField): boolean => isIncluded(each.compiled, only) && !isCircular(each);
    return field.children
      .filter(context.mode === 'Editor' ? isInEditor : isDisplayed)
      .map((each) => new FieldView(each, context));
  }

  get groups(): Group<TemplateField>[] {
    return toGroups(this.fields, (view) => view.#field.read(view.#field.compiled.group));
  }

  child(name: string): FieldView | undefined {
    const child =
      objectIn(this.#field)?.named(name) ?? (name.includes('.') ? fieldThrough(this.#field, name) : undefined);
    return child?.isShown ? new FieldView(child, this.#context) : undefined;
  }

  get links(): TemplateField['links'] {
    const field = this.#field;
    const { isRelation, type } = leafOf(field.compiled);
    const { links } = field.page;
    if (!isRelation || !links) return [];
    const records = field.content ? field.children : [field];
    const hrefs = records.map(({ value }) => links.hrefOf(type as AnyClass, value));
    return hrefs.some(Boolean) ? records.map((each, at) => ({ label: displayText(each), href: hrefs[at] })) : [];
  }

  get addHref(): string | undefined {
    const { compiled, page } = this.#field;
    const { isRelation, type } = leafOf(compiled);
    const isOpen = isRelation && !this.isLocked && !derivedClasses.has(compiled.containerType);
    return isOpen ? page.links?.addHrefOf(type as AnyClass) : undefined;
  }

  get isNumber(): boolean {
    return isNumeric(this.#field.compiled);
  }

  get subtypes(): TemplateSubtype[] {
    const oneOf = oneOfIn(this.#field);
    if (!oneOf) return [];
    const { held, drawn, field } = oneOf;
    return [...new Set([...Object.keys(field.compiled.subtypes ?? {}), ...drawn])].map((name) => {
      const section = oneOf.section(name);
      const label = section.compiled.hasFunctionText ? section.compiled.metadata.displayName : section.label;
      return { name, label, selected: name === held, field: drawn.has(name) ? this.#view(section) : undefined };
    });
  }

  get rows(): FieldView[] {
    return this.#field.compiled.item ? this.#field.children.map((each) => this.#view(each)) : [];
  }

  get isTabular(): boolean {
    const { rows } = this;
    const type = typeOfValue(rows[0]?.value);
    return rows.every(
      (row) => row.value && typeOfValue(row.value) === type && nextTemplate(row.#context).name === 'Object',
    );
  }

  get blankRow(): TemplateField | undefined {
    const row = this.#openList?.blankRow;
    return row && this.#view(row);
  }

  get row(): TemplateRow | undefined {
    const field = this.#field;
    const list = listOf(field);
    if (!field.row || !list) return undefined;
    const isOpen = list.isResizable && !this.isLocked;
    const keyField = isOpen ? list.keyFieldOf(field) : undefined;
    return {
      label: field.page.environment.message('row', { number: field.row.at + 1 }),
      key: field.row.mapKey,
      keyField: keyField && this.#view(keyField),
      marker: new SafeHtml(rowMarker(list, field, !isOpen)),
      isMovable: isOpen && mayMove(list.field.compiled),
      buttons: isOpen ? new SafeHtml(rowButtons(list.field, field.row)) : NOTHING,
    };
  }

  get marker(): SafeHtml {
    const field = this.#field;
    const { compiled, name } = field;
    if (this.isLocked) return NOTHING;
    if (compiled.shape === 'scalar')
      return compiled.blank === null && field.value === null
        ? NOTHING
        : new SafeHtml(`<input type="hidden" name="${field.escapedName}" value="false">`);
    const list = listIn(field);
    if (!list) return new SafeHtml(mayChangeType(compiled, field.only) ? DEFAULT_BUTTON : '');
    const isRows = !isMultiple(compiled) || (this.#context.options.template ?? compiled.templateHint) === 'Collection';
    return new SafeHtml((isRows && list.isResizable ? DEFAULT_BUTTON : '') + hiddenInput(name, '') + listNotes(list));
  }

  get notes(): SafeHtml {
    return new SafeHtml(objectNote(this.#field));
  }

  get buttons(): SafeHtml {
    const field = this.#field;
    if (field.compiled.item) return this.#openList ? new SafeHtml(addButton(field)) : NOTHING;
    const isOpen = mayChangeType(field.compiled, field.only) && !this.isLocked;
    return isOpen ? new SafeHtml(commandButton(field, field.escapedName, 'changeType')) : NOTHING;
  }

  /** The field, if it is a list whose rows the person can add, remove and move. */
  get #openList(): BoundList | undefined {
    const list = listIn(this.#field);
    return list?.isResizable && !this.isLocked ? list : undefined;
  }

  #view(field: BoundField): FieldView {
    return new FieldView(field, this.#context);
  }
}
