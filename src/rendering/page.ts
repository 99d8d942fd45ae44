import type { BoundForm } from '../binding/form.js';
import type { ResolveBatch } from '../lookups/batch.js';
import type { Environment } from '../metadata/context.js';
import type { AnyClass } from '../metadata/field-type.js';
import type { FormSize } from './form-size.js';
import type { Prepared } from './prepared.js';
import type { TemplateSet } from './templates/store.js';
import type { Classes } from './templates/theme.js';

/** Values for the parameters of a route. Those it does not name go into the query. */
export type RouteValues = Readonly<Record<string, string | number | bigint | boolean | Date | null | undefined>>;

/** What a page needs from the web layer. */
export interface Host {
  /** Blank without a request, or with protection off. */
  csrfToken(): string;
  takeNotice(): string | undefined;
  /** The path at which the router is mounted. */
  readonly base: string;
  /** The URL of something under `/_forms/`. */
  endpoint(kind: 'lookups' | 'checks', name: string): string;
  assetUrl(file: string): string;
  urlFor(controller: AnyClass, action: string, values?: RouteValues): string;
  readonly stylesheets: readonly string[];
  readonly maxRows: number;
  /** The request's own URL, where its markup may be put on another page. */
  readonly fragmentUrl: string | undefined;
  /** Whether the next request could have another locale or time zone. */
  readonly regionVaries: boolean;
}

/** What the helpers of one model share. */
export interface Page {
  readonly environment: Environment;
  readonly host: Host;
  readonly templates: TemplateSet;
  readonly classes: Classes;
  readonly form: BoundForm | undefined;
  readonly labels: ResolveBatch;
  /** The ids in use, shared by all helpers of one request. */
  readonly ids: Set<string>;
  readonly prepared: Prepared;
  readonly size: FormSize;
}
