import type { Request } from 'express';
import { messageWriter } from '../messages/messages.js';
import { Registry } from '../metadata/compile/registry.js';
import {
  type ChoiceProvider,
  type Environment,
  type Secrets,
  sharedEnvironment,
} from '../metadata/instances/environment.js';
import { ChoiceLoader } from '../offer/choice-loader.js';
import { BoundedCache } from '../text/bounded-cache.js';
import type { Region } from '../text/converters/converter.js';
import { type Culture, cultureOf } from '../text/culture.js';
import { timeZoneOf } from '../text/time-text.js';
import { catalogueOf } from './catalogues.js';
import type { Settings } from './options.js';
import { fingerprintsOf } from './security/fingerprints.js';

/** Stands in for the `locale` and `timeZone` options in one call. */
export interface RegionOptions {
  locale?: string;
  timeZone?: string;
}

// Longer than any real tag or zone, and short enough that caching one costs nothing.
const MAX_NAME = 100;

function demandCulture(tag: string): Culture {
  const culture = cultureOf(tag);
  if (!culture) throw new TypeError(`"${tag}" is not a locale. Write a tag such as 'en' or 'de-CH'.`);
  return culture;
}

function demandZone(name: string): string {
  const zone = timeZoneOf(name);
  if (!zone) throw new TypeError(`"${name}" is not a time zone. Write a name such as 'UTC' or 'Europe/Zurich'.`);
  return zone;
}

/** Works out the language and zone of each request. */
export class Environments {
  readonly models: Registry;
  readonly #culture: Culture;
  readonly #timeZone: string;
  readonly #fingerprints: Environment['fingerprints'];
  readonly #shared = new BoundedCache<Environment>(64);

  constructor(
    private readonly settings: Settings,
    readonly secrets: Secrets,
  ) {
    const { locale, timeZone, conventions, lookups, checks } = settings;
    this.#culture = demandCulture(typeof locale === 'string' ? locale : 'en');
    this.#timeZone = demandZone(typeof timeZone === 'string' ? timeZone : 'UTC');
    this.#fingerprints = fingerprintsOf(settings);
    this.models = new Registry({ conventions, lookups: Object.keys(lookups), checks: Object.keys(checks) });
  }

  of(request: Request | undefined, region: RegionOptions = {}, choices?: ChoiceProvider): Environment {
    const { locale, timeZone: zone, translate } = this.settings;
    const culture = region.locale
      ? demandCulture(region.locale)
      : (chosen(locale, request, cultureOf) ?? this.#culture);
    const timeZone = region.timeZone
      ? demandZone(region.timeZone)
      : (chosen(zone, request, timeZoneOf) ?? this.#timeZone);
    const shared = this.#sharedIn(culture);
    const environment: Environment & { choices: ChoiceProvider } = {
      choices: undefined as never,
      culture,
      timeZone,
      context: { request, locale: culture.locale, timeZone },
      models: this.models,
      secrets: this.secrets,
      fingerprints: this.#fingerprints,
      message: shared.message,
      shared,
      translate: translate && ((text) => translate(text, request) ?? text),
      report: (error) => this.report(error, request),
    };
    environment.choices = choices ?? new ChoiceLoader(environment, this.settings);
    return environment;
  }

  #sharedIn(culture: Culture): Environment {
    const { messages = {}, translate } = this.settings;
    return this.#shared.obtain(culture.locale, () => {
      const message = messageWriter(culture, catalogueOf(culture.locale), messages);
      return sharedEnvironment({ culture, message, models: this.models }, translate !== undefined);
    });
  }

  /** The region that a form says it was drawn in, as far as requests choose theirs and the caller has not. */
  drawnIn(claim: string, { culture, timeZone }: Environment, given: RegionOptions): Required<Region> {
    const [tag = '', zone = ''] = claim.length <= 2 * MAX_NAME ? claim.split(' ') : [];
    const isOpen = (name: keyof RegionOptions): boolean => typeof this.settings[name] === 'function' && !given[name];
    return {
      culture: (isOpen('locale') && cultureOf(tag)) || culture,
      timeZone: (isOpen('timeZone') && timeZoneOf(zone)) || timeZone,
    };
  }

  report(error: unknown, request: Request | undefined): void {
    const { onError } = this.settings;
    if (!onError) console.error(error);
    // A reporter that fails must not take the request or the process with it.
    else
      new Promise((resolve) => resolve(onError(error, request))).catch((failure: unknown) =>
        console.error(error, failure),
      );
  }
}

function chosen<Value>(
  option: Settings['locale'],
  request: Request | undefined,
  find: (name: string) => Value | undefined,
): Value | undefined {
  const name = request && typeof option === 'function' ? option(request) : undefined;
  return typeof name === 'string' && name.length <= MAX_NAME ? find(name) : undefined;
}
