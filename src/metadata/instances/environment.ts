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
  /** Hands a fault that was kept from the person to the application's `onError`. */
  report(error: unknown): void;
}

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
