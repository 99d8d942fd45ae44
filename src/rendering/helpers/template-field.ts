import type { FieldMetadata } from '../../metadata/fields/field-metadata.js';
import type { Width } from '../../metadata/fields/field-options.js';
import type { LookupState } from '../client/suggest.js';
import type { Group, TemplateChoice } from '../controls/choices.js';
import type { Attributes } from '../markup/attributes.js';
import type { ControlKind } from '../markup/kinds.js';
import type { SafeHtml } from '../markup/safe-html.js';
import type { Layout } from '../templates/candidates.js';

/** What a row of a list or dictionary has beside its value. */
export interface TemplateRow {
  /** "Row 2". */
  readonly label: string;
  /** In a dictionary: its key, and the field that edits the key unless that is fixed. */
  readonly key: string | undefined;
  readonly keyField: TemplateField | undefined;
  /** The hidden input that ties the row to its place. */
  readonly marker: SafeHtml;
  /** Whether it can be moved within its list. */
  readonly isMovable: boolean;
  /** The buttons that move and remove it. */
  readonly buttons: SafeHtml;
}

/** One class of a `OneOf`. */
export interface TemplateSubtype {
  readonly name: string;
  readonly label: string;
  readonly selected: boolean;
  /** The field as this class. Undefined where it is not sent ahead. */
  readonly field: TemplateField | undefined;
}

/** The variable `field` of a template. Any helper takes one in place of a selector. */
export interface TemplateField {
  readonly name: string;
  /** False for a model that is drawn with no prefix. Unlike `name`, it is the same in every row. */
  readonly hasName: boolean;
  readonly id: string;
  readonly value: unknown;
  /** What the control shows: the value as text, or what was typed if that did not bind. */
  readonly text: string;
  readonly errors: readonly string[];
  readonly metadata: FieldMetadata;
  /** The object that holds the field. */
  readonly container: object;
  readonly isLocked: boolean;
  readonly layout: Layout;
  /** From `Display`. The theme has a class of each name. */
  readonly width: Width | undefined;
  /** Name, id, constraints, ARIA and the caller's attributes, for a control of any kind. */
  readonly attributes: SafeHtml;
  /** The same for one kind of control, with its type, value and theme class too. */
  attributesFor(kind: ControlKind, extra?: Attributes): SafeHtml;
  /** The options of a select, a radio list or a checkbox list, by group. */
  readonly choices: readonly Group<TemplateChoice>[];
  /** The sign of the `DisplayFormat`'s currency in the request's locale. */
  readonly currency: string | undefined;
  /** The locale's percent sign, for a `Percent` field. */
  readonly percentSign: string | undefined;
  /** For an autocomplete. */
  readonly lookup: LookupState;
  /** For a file field: the names of the stored files, and of those that were sent, could not be kept and must be chosen again. */
  readonly files: { readonly stored: readonly string[]; readonly again: readonly string[] };
  /** The fields of an object that belong in this editor or display. */
  readonly fields: readonly TemplateField[];
  /** The same, by group. */
  readonly groups: readonly Group<TemplateField>[];
  /** One field of an object, unless a condition hides it. */
  child(name: string): TemplateField | undefined;
  /** For a relation: its records, with the pages that the person may open. Empty where there is no link to any. */
  readonly links: readonly { readonly label: string; readonly href: string | undefined }[];
  /** For a relation: the form that adds a record to pick, where the person may. */
  readonly addHref: string | undefined;
  /** Whether it is an amount, which a table aligns by its last digit. */
  readonly isNumber: boolean;
  readonly subtypes: readonly TemplateSubtype[];
  /** The items of a list or dictionary. */
  readonly rows: readonly TemplateField[];
  /** Whether the items are objects of one class that has no display template of its own. */
  readonly isTabular: boolean;
  /** A blank item for the script to copy. */
  readonly blankRow: TemplateField | undefined;
  /** For an item of a list or dictionary. */
  readonly row: TemplateRow | undefined;
  /** What goes first: a checkbox's hidden `false`, or the blank value that lets a list be emptied. */
  readonly marker: SafeHtml;
  /** For an object: the hidden inputs that are due after its fields. Unless its template writes them, they follow it. */
  readonly notes: SafeHtml;
  /** A list's "Add" button, or a `OneOf`'s "Change type". */
  readonly buttons: SafeHtml;
}
