import type { ObjectView, StateView, TypedView } from '../../binding/form-view.js';
import { describe } from '../../metadata/compile/compile-field.js';
import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import type { AnyModel, Text } from '../../metadata/fields/context.js';
import type { FieldMetadata } from '../../metadata/fields/field-metadata.js';
import { filesIn } from '../../metadata/fields/lists.js';
import { textOf } from '../../metadata/instances/environment.js';
import { editText } from '../../metadata/instances/value-text.js';
import { isLocked, isShown } from '../../offer/fields.js';
import type { Only } from '../../offer/only.js';
import { sameValue } from '../../rules/rule.js';
import { isBlank } from '../../text/text.js';
import type { FieldCache } from '../cache/field-cache.js';
import type { Page } from '../page/page.js';
import { type FieldName, joinNames, NO_NAME } from './field-name.js';
import { type Content, FieldScope, type MayHide } from './scope.js';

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

/** The view or template that has asked for a field. */
export interface Caller {
  readonly data: Record<string, unknown>;
  readonly isLocked: boolean;
  /** The field whose template it is. */
  readonly drawing: BoundField | undefined;
}

/** Notes all that depends on the instance, while a stand-in for a field is drawn. */
export interface Recorder {
  /** Gives the mark of a gap. */
  gap(write: (field: BoundField, caller: Caller) => string): string;
  /** Has each instance count towards the size of a post. */
  measure(): void;
  assume<Choice>(choose: (field: BoundField) => Choice): Choice;
}

const idPrefix = ({ prefix }: BoundField): string => prefix.id;
const idOf = (field: BoundField): string => field.id;
const escapedPrefix = ({ prefix }: BoundField): string => prefix.escaped;

/**
 * One field of one instance on a page: its name, id, value and state. It has no subclasses, since all that reads a
 * field is quickest when it meets one class. What only an object or a list has is in its `content`.
 */
export class BoundField {
  readonly compiled: CompiledField;
  readonly content: Content<BoundField> | undefined;
  #otherId: string | null | undefined = undefined;
  #text: string | undefined = undefined;
  #controls = 0;

  constructor(
    readonly scope: FieldScope<BoundField>,
    /** The field before conditions were applied to it. */
    readonly declared: CompiledField,
    readonly cache: FieldCache,
    /** What its name starts with on this page. The rest is in the cache. */
    readonly prefix: FieldName,
    readonly value: unknown,
    readonly state?: StateView,
    readonly row?: RowPosition,
    readonly recorder?: Recorder,
  ) {
    const { compiled } = cache;
    this.compiled = compiled;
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

  get name(): string {
    return this.prefix.text + this.cache.name.text;
  }

  get escapedName(): string {
    const { name, isRelative } = this.cache;
    return isRelative ? this.varying(escapedPrefix) + name.escaped : name.escaped;
  }

  get path(): string {
    return this.prefix.path + this.cache.name.path;
  }

  /** The whole name as one, to make those of rows from. */
  get fullName(): FieldName {
    return joinNames(this.prefix, this.cache.name);
  }

  get id(): string {
    const { prefix, cache, recorder } = this;
    if (!recorder) return this.#claimId() ?? prefix.id + cache.name.id;
    if (!this.decide(BoundField.#hasUsualId)) return this.varying(idOf);
    return prefix === NO_NAME ? cache.name.id : this.varying(idPrefix) + cache.name.id;
  }

  static #hasUsualId(field: BoundField): boolean {
    return field.#claimId() === null;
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

  get isShown(): boolean {
    const { container, page, owner } = this.scope;
    return (
      isShown(this.compiled, container, page.environment.context) ||
      Boolean((owner?.field.state as ObjectView | undefined)?.isProvisional(this.compiled.name))
    );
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

  /** Markup that differs between instances. On a stand-in, this leaves a gap for it. */
  varying(write: (field: BoundField) => string): string {
    return this.recorder ? this.recorder.gap(write) : write(this);
  }

  /** A choice that depends on the instance. Cached markup serves only instances for which it comes out the same. */
  decide<Choice>(choose: (field: BoundField) => Choice): Choice {
    return this.recorder ? this.recorder.assume(choose) : choose(this);
  }

  /** The scope of its rows or sections. */
  inner(templateDepth = this.scope.templateDepth, label?: string): FieldScope<BoundField> {
    const { page, contentFor, container, owner, isInOptional, merges } = this.scope;
    return new FieldScope(
      page,
      contentFor,
      this,
      container,
      owner,
      this.only,
      isInOptional,
      merges,
      templateDepth,
      label,
    );
  }

  /** Whether a blank row or another subtype may be sent ahead here. Where not, the script asks the server. */
  get mayDrawAhead(): boolean {
    for (let above = this.scope.parent; above?.scope.parent; above = above.scope.parent) {
      const { parent, templateDepth } = above.scope;
      if (templateDepth > parent.scope.templateDepth && parent.declared === this.declared) return false;
    }
    return this.scope.templateDepth < MAX_TEMPLATE_DEPTH;
  }

  #claimId(): string | null {
    if (this.#otherId === undefined) this.#otherId = this.scope.page.ids.claim(this.prefix, this.cache.name);
    return this.#otherId;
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
