import type { Entry } from '../../binding/entry.js';
import { type Text, textOf } from '../../metadata/context.js';
import type { FieldMetadata, FieldPlan } from '../../metadata/field.js';
import type { ModelPlan } from '../../metadata/model.js';
import { idOf } from '../../metadata/paths.js';
import { describe } from '../../metadata/plan-field.js';
import { editText } from '../../metadata/value-text.js';
import { isLocked, isShown } from '../../offer/fields.js';
import type { Only } from '../../offer/only.js';
import { sameValue } from '../../rules/rule.js';
import type { Page } from '../page.js';
import type { FieldMemo, Wording } from '../prepared.js';

/** Where a row stands in its list or dictionary. */
export interface RowFacts {
  /** `lines[k]`, which for a dictionary is not the name of the value. */
  readonly name: string;
  readonly wireKey: string;
  readonly at: number;
  readonly mapKey?: string;
  readonly keyPlace?: Place;
}

/** The instance whose fields an object place shows. */
export interface Instance {
  readonly model: ModelPlan;
  readonly object: object;
  /** As it was before the post. */
  readonly before: object;
}

const NO_ERRORS: readonly string[] = Object.freeze([]);

/** One field of one instance on a page: its path, name, id, value and state. */
export class Place {
  /** The field before conditions were applied to it. */
  declared: FieldPlan;
  /** The object whose property it is, or for a row, that of its list. */
  holder: object;
  /** The place of that object. */
  owner: Place | undefined;
  entry: Entry | undefined = undefined;
  only: Only = undefined;
  isLocked: boolean;
  /** Whether an object above it may be left empty. */
  isInOptional: boolean;
  /** Whether a condition on it or above it may hide it: one that the script follows, or one that it cannot. */
  mayHide: 'no' | 'live' | 'unknown';
  /** How many `<template>` elements it stands in. */
  templateDepth: number;
  row: RowFacts | undefined = undefined;
  /** A label that does not come from the plan. */
  ownLabel: string | undefined = undefined;
  /** How many controls have been drawn for it. */
  controls = 0;
  /** For a list: whether its note has been written. */
  isNoted = false;
  // Filled in on first use, by the modules beside this one.
  instance: Instance | undefined = undefined;
  children: Place[] | undefined = undefined;
  extras: Map<string, Place> | undefined = undefined;
  readonly memo: FieldMemo;
  #id: string | undefined = undefined;
  #text: string | undefined = undefined;

  constructor(
    readonly page: Page,
    readonly parent: Place | undefined,
    readonly plan: FieldPlan,
    readonly value: unknown,
    readonly path: string,
    readonly name: string,
  ) {
    this.declared = plan;
    this.holder = parent?.holder ?? (value as object);
    this.owner = parent?.owner;
    this.isLocked = parent !== undefined && (parent.isLocked || isLocked(plan));
    this.isInOptional = parent?.isInOptional ?? false;
    this.mayHide = parent?.mayHide ?? 'no';
    this.templateDepth = parent?.templateDepth ?? 0;
    this.memo = page.prepared.of(plan);
  }

  get id(): string {
    if (this.#id !== undefined) return this.#id;
    const { ids } = this.page;
    const natural = this.name === this.plan.wireName ? this.plan.idPart : idOf(this.name);
    let id = natural;
    // The size is sure to be new, so many clashing names cost no more than few.
    for (const { size } = ids; ids.add(id).size === size; ) id = id === natural ? `${id}_2` : `${id}_${size}`;
    this.#id = id;
    return id;
  }

  /** The stored value, whatever the post made of it. */
  get original(): unknown {
    return this.entry ? this.entry.original : this.value;
  }

  /** The text that did not bind, unless the handler has since set a value. */
  get typed(): string | undefined {
    const { entry } = this;
    return entry?.typed !== undefined && sameValue(entry.value, this.value) && !this.plan.isPassword
      ? entry.typed
      : undefined;
  }

  get text(): string {
    if (this.#text === undefined) {
      const hasText = this.plan.shape === 'scalar' && !this.#isUnsavedKey();
      this.#text = this.typed ?? (hasText ? editText(this.plan, this.value, this.page.environment) : '');
    }
    return this.#text;
  }

  get errors(): readonly string[] {
    const errors = this.page.form?.errors;
    return errors && this.templateDepth === 0 && Object.hasOwn(errors, this.path)
      ? (errors[this.path] as string[])
      : NO_ERRORS;
  }

  get isShown(): boolean {
    return this.entry?.isProvisional || isShown(this.plan, this.holder, this.page.environment.context);
  }

  /** Whether its texts are the same for every instance. */
  get hasFixedTexts(): boolean {
    return !this.plan.hasLiveText && this.ownLabel === undefined;
  }

  /** What is kept of its markup. It may be used only where the plan has no text that is a function. */
  get wording(): Wording {
    const { translate } = this.page.environment;
    return translate ? this.memo.translated(this.plan, translate) : this.memo.wording;
  }

  get label(): string {
    return this.ownLabel ?? this.read(this.plan.displayName);
  }

  get metadata(): FieldMetadata {
    if (!this.plan.hasLiveText && !this.page.environment.translate) return this.plan.metadata;
    return describe(this.plan, (text) => this.read(text));
  }

  /** Makes it a stand-in, with an id and a text that come from no value. */
  assume(id: string, text: string): void {
    this.#id = id;
    this.#text = text;
  }

  read(text: Text<never> | undefined): string {
    return text === undefined ? '' : textOf(text, this.plan, this.holder, this.page.environment);
  }

  /** A new row posts no key, whatever its class starts with. */
  #isUnsavedKey(): boolean {
    const { owner, plan } = this;
    if (!plan.isKey || !owner?.row || (owner.original && owner.templateDepth === 0)) return false;
    return sameValue(this.value, (owner.instance?.before as Record<string, unknown> | undefined)?.[plan.name]);
  }
}
