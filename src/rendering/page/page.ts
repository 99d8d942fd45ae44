import type { FormView } from '../../binding/form-view.js';
import type { ResolveBatch } from '../../lookups/batch.js';
import type { AnyClass } from '../../metadata/fields/field-type.js';
import type { Environment } from '../../metadata/instances/environment.js';
import type { Only } from '../../offer/only.js';
import type { SharedFields } from '../common/shared-field.js';
import type { TemplateSet } from '../templates/store.js';
import type { Classes } from '../templates/theme.js';
import type { FormSize } from './form-size.js';
import type { Ids } from './ids.js';

/** Values for the parameters of a route. Those it does not name go into the query. */
export type RouteValues = Readonly<Record<string, string | number | bigint | boolean | Date | null | undefined>>;

/** What a page needs from the web layer. */
export interface Host {
  /** Blank without a request, or with protection off. */
  csrfToken(): string;
  takeNotice(): string | undefined;
  /** The URL of something under `/_forms/`. */
  endpoint(kind: 'lookups' | 'checks', name: string): string;
  assetUrl(file: string): string;
  urlFor(controller: AnyClass | string, action: string, values?: RouteValues): string;
  readonly stylesheets: readonly string[];
  readonly maxRows: number;
  /** Blank without a request. */
  readonly ownUrl: string;
  /** The request's own URL, where its markup may be put on another page. */
  readonly fragmentUrl: string | undefined;
  /** Whether the next request could have another locale or time zone. */
  readonly regionVaries: boolean;
}

/** The links to related records. Whether they may be followed is found out for all at once, before the page is drawn. */
export interface RecordLinks {
  /** Without a value, it notes the form that adds a record. */
  note(type: AnyClass, value: unknown): void;
  fetch(): Promise<void> | undefined;
  hrefOf(type: AnyClass, value: unknown): string | undefined;
  /** The form that adds a record of a class. */
  addHrefOf(type: AnyClass): string | undefined;
}

/** What the helpers of one model share. */
export interface Page {
  readonly environment: Environment;
  readonly host: Host;
  readonly templates: TemplateSet;
  readonly classes: Classes;
  readonly form: FormView | undefined;
  readonly labels: ResolveBatch;
  readonly links: RecordLinks | undefined;
  /** Whether it is a table, which has no editors. */
  readonly isTable: boolean;
  readonly ids: Ids;
  readonly size: FormSize;
  readonly shared: SharedFields;
  /** The fields that displays are narrowed to, on the last page of a wizard. */
  readonly displayOnly: Only;
  /** The model's fields that get no note for merging edits. */
  readonly unmerged: readonly string[];
}
