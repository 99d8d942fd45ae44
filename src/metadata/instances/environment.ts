import type { MessageWriter } from '../../messages/messages.js';
import type { Region } from '../../text/converters/converter.js';
import type { Registry } from '../compile/registry.js';
import type { CompiledField } from '../fields/compiled-field.js';
import type { Context, FieldContext, Text } from '../fields/context.js';
import type { Option } from '../fields/field-options.js';

/** Makes short digests under one secret, so that a page cannot be used to test guesses at a value. */
export interface Fingerprints {
  /** Names the secret, so that a page drawn under an earlier one can still be checked. */
  readonly id: string;
  of(text: string): string;
}

/** Gives the options that come from a function or a lookup. Those that it must wait for are none until `load` has run. */
export interface ChoiceProvider {
  optionsOf(compiled: CompiledField, container: object): readonly Option[];
  /** Whether any are still to be loaded. */
  readonly isOpen: boolean;
  load(): Promise<void>;
}

/** Signs and encrypts under the application's secrets. `purpose` keeps what is made for one use from serving another. */
export interface Secrets {
  sign(purpose: string, text: string): string;
  verify(purpose: string, text: string, signature: string): boolean;
  seal(purpose: string, value: unknown): string;
  /** Undefined for a text that was altered, or sealed under a secret that is gone. */
  unseal(purpose: string, sealed: string): unknown;
}

/** The models and the language of one request. */
export interface Environment extends Required<Region> {
  readonly context: Context;
  readonly models: Registry;
  readonly choices: ChoiceProvider;
  readonly secrets: Secrets;
  readonly message: MessageWriter;
  /** One for each secret. The first makes digests, and any may have made a page's. */
  readonly fingerprints: readonly Fingerprints[];
  readonly translate: ((text: string) => string) | undefined;
  /** The same language with no request, from which to make what all requests share. */
  readonly shared: Environment;
  /** Hands a fault that was kept from the person to the application's `onError`. */
  report(error: unknown): void;
}

function refuse(what: string): never {
  throw new Error(`What all requests share must not depend on ${what}. This is a fault in express-editorfor.`);
}

/** Stands in for something of one request, and throws when it is read. */
export const unavailable = <Thing>(what: string): Thing => new Proxy({}, { get: () => refuse(what) }) as Thing;

export const NO_INSTANCE: object = unavailable('an instance');

/** An environment that throws when it is asked for anything but its language. */
export function sharedEnvironment(
  language: Pick<Environment, 'culture' | 'message' | 'models'>,
  translates: boolean,
): Environment {
  return {
    ...language,
    context: unavailable('the request'),
    choices: unavailable('a lookup'),
    secrets: unavailable('a secret'),
    fingerprints: unavailable('a secret'),
    translate: translates ? () => refuse('a translation') : undefined,
    report: () => refuse('the request'),
    get timeZone(): string {
      return refuse('the time zone');
    },
    get shared(): Environment {
      return this;
    },
  };
}

/** Whether a text is the same for every instance and request. */
export const isFixedText = (text: Text<never> | undefined, { translate }: Environment): boolean =>
  text === undefined || (typeof text === 'string' && translate === undefined);

export function fieldContext(compiled: CompiledField, context: Context): FieldContext {
  const { request, locale, timeZone } = context;
  return { field: compiled.metadata, request, locale, timeZone };
}

/** A text of the application, for this instance and in this language. */
export function textOf(
  text: Text<never>,
  compiled: CompiledField,
  container: object,
  environment: Environment,
): string {
  const own =
    typeof text === 'string'
      ? text
      : String(text(container as never, fieldContext(compiled, environment.context)) ?? '');
  return environment.translate && own !== '' ? environment.translate(own) : own;
}
