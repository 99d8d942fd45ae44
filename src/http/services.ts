import type { Request } from 'express';
import type { FormExtras } from '../binding/form.js';
import type { ModelClass } from '../metadata/fields/field-type.js';
import type { Renderer } from '../rendering/renderer.js';
import type { KeptFiles } from '../storage/kept-files.js';
import type { BodyReader } from './body/reader.js';
import type { Urls } from './controllers/urls.js';
import type { Environments } from './environments.js';

import type { Settings } from './options.js';
import type { Csrf } from './security/csrf.js';
import type { Notices } from './security/notices.js';

export interface Merging {
  readonly type: ModelClass;
  /** The fields that its form has, where that is not all. */
  readonly fields: readonly string[] | undefined;
  /** The record as it was stored when the action began, and as it is now. */
  readonly stored: object | undefined;
  load(): Promise<object | undefined>;
}

/** The parts of one instance of `createForms`. */
export interface Services {
  readonly settings: Settings;
  readonly environments: Environments;
  readonly renderer: Renderer;
  readonly bodies: BodyReader;
  readonly csrf: Csrf;
  readonly notices: Notices;
  readonly urls: Urls;
  readonly keptFiles: KeptFiles;
  readonly extras: FormExtras;
  /** Posts whose token has expired, each with whether a form has been given its entries. */
  readonly expired: WeakMap<Request, boolean>;
  /** Requests in which the forms of a class merge edits, each with its record as it is stored. */
  readonly merging: WeakMap<Request, Merging>;
}
