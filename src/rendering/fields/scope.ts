import type { CompiledModel } from '../../metadata/compile/compiled-model.js';
import type { Only } from '../../offer/only.js';
import type { Page } from '../page/page.js';

// `Field` is always `BoundField`, which imports these.

/** Whether a condition on a field or above it may hide it: one that the script follows, or one that it cannot. */
export type MayHide = 'no' | 'client' | 'server';

/** What stands below an object or a list. */
export interface Content<Field> {
  readonly field: Field;
  readonly children: readonly Field[];
}

/** An object on a page, as its fields see it. */
export interface FieldOwner<Field> extends Content<Field> {
  readonly model: CompiledModel;
  /** The instance as it was before the post. */
  readonly before: object;
  named(name: string): Field | undefined;
}

/** What the fields of one object, or the rows of one list, have in common. */
export class FieldScope<Field extends { isLocked: boolean; mayHide: MayHide }> {
  readonly isLocked: boolean;
  readonly mayHide: MayHide;
  /** All that shapes the fields' markup, as a number below 64. */
  readonly state: number;

  constructor(
    readonly page: Page,
    /** Makes the content that a field's shape needs. */
    readonly contentFor: (field: Field) => Content<Field>,
    readonly parent: Field | undefined,
    /** The object whose properties they are, or for rows that of their list, and its field. */
    readonly container: object,
    readonly owner: FieldOwner<Field> | undefined,
    readonly only: Only,
    /** Whether an object above them may be left empty. */
    readonly isInOptional: boolean,
    /** Whether the page notes what it shows of them, under `MergeEdits`. */
    readonly merges: boolean,
    /** How many `<template>` elements they stand in. */
    readonly templateDepth: number,
    /** A label that does not come from the model. */
    readonly label?: string,
  ) {
    this.isLocked = parent?.isLocked ?? false;
    this.mayHide = parent?.mayHide ?? 'no';
    this.state =
      (this.isLocked ? 1 : 0) +
      (this.isInOptional ? 2 : 0) +
      (this.merges ? 4 : 0) +
      (this.templateDepth > 0 ? 8 : 0) +
      (this.mayHide === 'no' ? 0 : this.mayHide === 'client' ? 16 : 32);
  }
}
