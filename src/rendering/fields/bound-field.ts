import type { ObjectView, StateView, TypedView } from '../../binding/form-view.js';
import { describe } from '../../metadata/compile/compile-field.js';
import type { CompiledModel } from '../../metadata/compile/compiled-model.js';
import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import type { AnyModel, Text } from '../../metadata/fields/context.js';
import type { FieldMetadata } from '../../metadata/fields/field-metadata.js';
import { filesIn } from '../../metadata/fields/lists.js';
import { textOf } from '../../metadata/instances/environment.js';
import { editText } from '../../metadata/instances/value-text.js';
import { isLocked, isShown } from '../../offer/fields.js';
import type { Only } from '../../offer/only.js';
import { isSeen } from '../../offer/seen.js';
import { sameValue } from '../../rules/rule.js';
import { isBlank } from '../../text/text.js';
import type { MayHide } from '../common/control-facts.js';
import type { SharedField } from '../common/shared-field.js';
import type { FieldName } from '../markup/field-name.js';
import type { Page } from '../page/page.js';

/** Where a row stands in its list or dictionary. */
export interface RowPosition {
  /** `lines[k]`, which for a dictionary is not the name of the value. */
  readonly name: string;
  readonly wireKey: string;
  readonly at: number;
  readonly mapKey?: string;
}

/** Blank rows and other subtypes are sent ahead for the script, this many levels deep. */
const MAX_TEMPLATE_DEPTH = 3;

const NONE: readonly never[] = [];

/** What stands below an object or a list. */
export interface Content {
  readonly field: BoundField;
  readonly children: readonly BoundField[];
}

/** An object on a page, as its fields see it. */
export interface FieldOwner extends Content {
  readonly model: CompiledModel;
  /** The instance as it was before the post. */
  readonly before: object;
  named(name: string): BoundField | undefined;
}

/** What the fields of one object, or the rows of one list, have in common. */
export interface FieldScope {
  readonly page: Page;
  /** Makes the content that a field's shape needs. */
  contentFor(field: BoundField): Content;
  readonly parent: BoundField | undefined;
  /** The object whose properties they are, or for rows that of their list, and its field. */
  readonly container: object;
  readonly owner: FieldOwner | undefined;
  readonly only: Only;
  readonly isLocked: boolean;
  readonly mayHide: MayHide;
  /** Whether an object above them may be left empty. */
  readonly isInOptional: boolean;
  /** Whether the page notes what it shows of them, under `MergeEdits`. */
  readonly merges: boolean;
  /** How many `<template>` elements they stand in. */
  readonly templateDepth: number;
  /** A label that does not come from the model. */
  readonly label: string | undefined;
}

/** What one field is made of. */
export interface FieldParts {
  readonly compiled: CompiledField;
  /** The field before conditions were applied to it, where that is another. */
  readonly declared?: CompiledField;
  readonly name: FieldName;
  readonly value: unknown;
  readonly state?: StateView;
  readonly row?: RowPosition;
}

/** One field of one instance on a page: its name, id, value and state. What only an object or a list has is in its `content`. */
export class BoundField {
  readonly compiled: CompiledField;
  readonly declared: CompiledField;
  readonly shared: SharedField;
  readonly fullName: FieldName;
  readonly value: unknown;
  readonly state: StateView | undefined;
  readonly row: RowPosition | undefined;
  readonly content: Content | undefined;
  #id: string | undefined = undefined;
  #text: string | undefined = undefined;
  #controls = 0;

  constructor(
    readonly scope: FieldScope,
    { compiled, declared = compiled, name, value, state, row }: FieldParts,
    shared = scope.page.shared.of(compiled),
  ) {
    this.compiled = compiled;
    this.declared = declared;
    this.shared = shared;
    this.fullName = name;
    this.value = value;
    this.state = state;
    this.row = row;
    this.content = compiled.shape === 'scalar' ? undefined : scope.contentFor(this);
  }

  /** An object's fields, or a list's rows. */
  get children(): readonly BoundField[] {
    return this.content?.children ?? NONE;
  }

  get page(): Page {
    return this.scope.page;
  }

  get isLocked(): boolean {
    return this.scope.isLocked || (this.scope.parent !== undefined && isLocked(this.compiled));
  }

  /** Whether it is a property of an object, and not the model itself, a row or a subtype's section. */
  get isProperty(): boolean {
    const { parent, owner } = this.scope;
    return parent !== undefined && parent === owner?.field;
  }

  /** The fields below it that the form is narrowed to. */
  get only(): Only {
    const { only } = this.scope;
    return only && this.isProperty ? only.get(this.compiled.name) : only;
  }

  get mayHide(): MayHide {
    const { showIf, showTests } = this.compiled;
    if (showIf.length === 0 || this.scope.mayHide === 'server') return this.scope.mayHide;
    return showIf.length > this.declared.showIf.length || showTests.some(({ name }) => name === undefined)
      ? 'server'
      : 'client';
  }

  /** The fields below it that its display is narrowed to. */
  get displayOnly(): Only {
    const { parent, page } = this.scope;
    const above = parent ? parent.displayOnly : page.displayOnly;
    return this.isProperty ? above?.get(this.compiled.name) : above;
  }

  get name(): string {
    return this.fullName.text;
  }

  get escapedName(): string {
    return this.fullName.escaped;
  }

  get path(): string {
    return this.fullName.path;
  }

  get id(): string {
    this.#id ??= this.scope.page.ids.claim(this.fullName.id);
    return this.#id;
  }

  /** How many controls have been drawn for it. */
  get controls(): number {
    return this.#controls;
  }

  /** Counts a control. Gives another id for each after the first. */
  addControl(): string | undefined {
    return ++this.#controls > 1 ? `${this.id}-${this.#controls}` : undefined;
  }

  /** The stored value, whatever the post made of it. */
  get original(): unknown {
    return this.state ? this.state.original : this.value;
  }

  /** The text that did not bind, unless the handler has since set a value. */
  get typed(): string | undefined {
    const typed = (this.state as TypedView | undefined)?.typed;
    return typed !== undefined && sameValue(this.state?.value, this.value) && !this.compiled.isPassword
      ? typed
      : undefined;
  }

  get text(): string {
    if (this.#text === undefined)
      this.#text = this.state === undefined ? this.#valueText() : (this.typed ?? this.#valueText());
    return this.#text;
  }

  get errors(): readonly string[] {
    const { page, templateDepth } = this.scope;
    if (page.form === undefined || templateDepth > 0) return NONE;
    const errors = page.form.errors[this.path];
    return Array.isArray(errors) ? errors : NONE;
  }

  /** Whether its `ShowIf` holds, so that a form has it. */
  get isShown(): boolean {
    const { container, page, owner } = this.scope;
    return (
      isShown(this.compiled, container, page.environment.context) ||
      Boolean((owner?.field.state as ObjectView | undefined)?.isProvisional(this.compiled.name))
    );
  }

  /** Whether its value may be displayed, and that of each field above it. */
  get isSeen(): boolean {
    const { container, page, parent } = this.scope;
    return isSeen(this.compiled, this.declared, container, page.environment.context) && (parent?.isSeen ?? true);
  }

  /** A password or a file that is left blank keeps its stored value, or the one from an earlier post. */
  get keepsStored(): boolean {
    return this.compiled.isWriteOnly && this.#hasStored();
  }

  get label(): string {
    return this.scope.label ?? this.read(this.compiled.displayName);
  }

  get metadata(): FieldMetadata {
    if (!this.compiled.hasFunctionText && !this.page.environment.translate) return this.compiled.metadata;
    return describe(this.compiled, (text) => this.read(text));
  }

  read(text: Text<never> | undefined): string {
    return text === undefined ? '' : textOf(text, this.compiled, this.scope.container, this.scope.page.environment);
  }

  /** The scope of its fields, rows or sections. */
  inner(changes?: Partial<FieldScope>): FieldScope {
    return {
      ...this.scope,
      parent: this,
      only: this.only,
      isLocked: this.isLocked,
      mayHide: this.mayHide,
      label: undefined,
      ...changes,
    };
  }

  /** Whether a blank row or another subtype may be sent ahead here. Where not, the script asks the server. */
  get mayDrawAhead(): boolean {
    for (let above = this.scope.parent; above?.scope.parent; above = above.scope.parent) {
      const { parent, templateDepth } = above.scope;
      if (templateDepth > parent.scope.templateDepth && parent.declared === this.declared) return false;
    }
    return this.scope.templateDepth < MAX_TEMPLATE_DEPTH;
  }

  #hasStored(): boolean {
    if (this.compiled.isPassword)
      return !isBlank(this.original) || (this.state?.shape === 'scalar' && this.state.isHeld === true);
    return filesIn(this.original).length > 0 || filesIn(this.value).some((file) => this.page.form?.keptFiles.has(file));
  }

  #valueText(): string {
    const { compiled } = this;
    const hasText = this.content === undefined && !(compiled.isKey && this.#isUnsavedKey());
    return hasText ? editText(compiled, this.value, this.scope.page.environment) : '';
  }

  /** A new row posts no key, whatever its class starts with. */
  #isUnsavedKey(): boolean {
    const { owner } = this.scope;
    if (!owner?.field.row || (owner.field.original && owner.field.scope.templateDepth === 0)) return false;
    return sameValue(this.value, (owner.before as AnyModel)[this.compiled.name]);
  }
}
