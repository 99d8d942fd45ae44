import { resolve } from 'node:path';
import type { Request } from 'express';
import type { BindSettings } from '../binding/binding.js';
import type { RemoteCheck } from '../binding/remote-check.js';
import type { Lookup } from '../lookups/lookup.js';
import { MESSAGE_KEYS, type Messages } from '../messages/messages.js';
import type { Convention } from '../metadata/compile/registry.js';
import type { RenderSettings } from '../rendering/renderer.js';
import { themeFolder } from '../rendering/templates/theme.js';
import { DEFAULT_LIMITS, type Limits } from '../rules/limits.js';
import { folderStorage } from '../storage/folder-storage.js';
import type { KeepSettings } from '../storage/kept-files.js';
import type { Storage } from '../storage/storage.js';
import { didYouMean } from '../text/nearest.js';

/** The options of `createForms`. */
export interface FormsOptions {
  /** The folder of the application's views and templates. `views` in the working directory by default. */
  views?: string;
  /** Signs CSRF tokens and notices. Required in production. Of several, the first signs and all are accepted. */
  secret?: string | readonly string[];
  /** `false` turns CSRF protection off. */
  csrf?: boolean;
  lookups?: Readonly<Record<string, Lookup>>;
  /** The checks that `Remote` names. */
  checks?: Readonly<Record<string, RemoteCheck>>;
  conventions?: readonly Convention[];
  /** `'default'`, `'bootstrap5'`, or the folder of a theme of your own. */
  theme?: string;
  /** URLs of more stylesheets for `html.assets()` to link. */
  stylesheets?: readonly string[];
  /** A BCP 47 tag; `'en'` by default, and wherever a function gives none that is valid. */
  locale?: string | ((request: Request) => string | undefined | false);
  /** An IANA zone; `'UTC'` by default, and wherever a function gives none that is valid. */
  timeZone?: string | ((request: Request) => string | undefined | false);
  messages?: Messages;
  /** Translates the application's own texts: labels, descriptions, choices and messages. */
  translate?: (text: string, request: Request | undefined) => string | undefined;
  limits?: Partial<Limits>;
  /** Where the files of a form that comes back wait for its next post. By default a folder under the temporary one. */
  storage?: Storage;
  /** Milliseconds for which they wait. A day by default. */
  keepUploadsFor?: number;
  /** Milliseconds that a lookup, check, binder or `validate` may take. 5,000 by default. */
  timeout?: number;
  /** Told of faults that are kept from the person, such as a lookup that throws. Logs by default. */
  onError?: (error: unknown, request: Request | undefined) => void;
  /** The path at which browsers reach the router, where it cannot be seen: behind a proxy that strips a prefix. */
  basePath?: string;
  /** Whether a request from htmx or a Turbo Frame gets the view without the layout. */
  fragments?: boolean;
  /** Whether templates are compiled once. By default they are in production, and reload elsewhere. */
  cache?: boolean;
}

export type Settings = BindSettings &
  RenderSettings &
  KeepSettings &
  Omit<FormsOptions, 'limits'> & { isProduction: boolean };

const OPTION_NAMES = Object.keys({
  views: 0,
  secret: 0,
  csrf: 0,
  lookups: 0,
  checks: 0,
  conventions: 0,
  theme: 0,
  stylesheets: 0,
  locale: 0,
  timeZone: 0,
  messages: 0,
  translate: 0,
  limits: 0,
  storage: 0,
  keepUploadsFor: 0,
  timeout: 0,
  onError: 0,
  basePath: 0,
  fragments: 0,
  cache: 0,
} satisfies Record<keyof FormsOptions, 0>);

function assertKnown(what: string, names: string[], known: string[]): void {
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new TypeError(`createForms has no ${what} "${unknown}".${didYouMean(unknown, known)}`);
}

function assertMessages(messages: Messages): void {
  for (const [name, value] of Object.entries(messages)) {
    const isLocale = typeof value === 'object' && !MESSAGE_KEYS.includes(name);
    assertKnown('message', isLocale ? Object.keys(value) : [name], MESSAGE_KEYS);
  }
}

function limitsOf(given: Partial<Limits>): Limits {
  assertKnown('limit', Object.keys(given), Object.keys(DEFAULT_LIMITS));
  const defined = Object.entries(given).filter(([, value]) => value !== undefined);
  for (const [name, value] of defined) {
    if (typeof value !== 'number' || !(value >= 0)) throw new TypeError(`limits.${name} must be a number, 0 or more.`);
  }
  return { ...DEFAULT_LIMITS, ...Object.fromEntries(defined) };
}

export function toSettings(options: FormsOptions): Settings {
  const { lookups = {}, checks = {}, timeout = 5000, storage = folderStorage(), keepUploadsFor = 86_400_000 } = options;
  const isProduction = process.env.NODE_ENV === 'production';
  assertKnown('option', Object.keys(options), OPTION_NAMES);
  assertMessages(options.messages ?? {});
  if (!(timeout > 0 && timeout < 2 ** 31))
    throw new TypeError('timeout must be a number of milliseconds, such as 5000.');
  if (!(keepUploadsFor >= 0 && keepUploadsFor < 1e13))
    throw new TypeError('keepUploadsFor must be a number of milliseconds, such as 86_400_000.');
  if (![storage.put, storage.get, storage.delete].every((method) => typeof method === 'function'))
    throw new TypeError('storage needs put, get and delete methods. For a folder, write folderStorage(path).');
  for (const [name, lookup] of Object.entries(lookups)) {
    if (typeof lookup?.search === 'function' && typeof lookup.resolve === 'function') continue;
    throw new TypeError(
      `The lookup "${name}" needs search and resolve methods. For an array, write listLookup(items).`,
    );
  }
  return {
    ...options,
    isProduction,
    lookups,
    checks,
    timeout,
    storage,
    keepUploadsFor,
    views: resolve(options.views ?? 'views'),
    theme: themeFolder(options.theme),
    cache: options.cache ?? isProduction,
    limits: limitsOf(options.limits ?? {}),
  };
}
