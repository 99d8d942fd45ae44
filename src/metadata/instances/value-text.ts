import type { Region } from '../../text/converters/converter.js';
import { NO_COLOR } from '../../text/converters/simple.js';
import { cultureOf } from '../../text/culture.js';
import type { CompiledModel } from '../compile/compiled-model.js';
import type { CompiledField } from '../fields/compiled-field.js';
import type { AnyModel } from '../fields/context.js';
import type { Environment } from './environment.js';

const isAbsent = (value: unknown): boolean => value === undefined || value === null || Number.isNaN(value);

/** A value as locale-free text: how an option, a lookup's id or a row's key is posted. */
export function tokenOf(compiled: CompiledField, value: unknown, environment: Environment): string {
  const { context, timeZone, models } = environment;
  const key = compiled.isRelation ? models.keyOf(compiled) : undefined;
  if (key) return tokenOf(key, typeof value === 'object' ? (value as AnyModel | null)?.[key.name] : value, environment);
  if (isAbsent(value)) return '';
  return compiled.binder ? compiled.binder.format(value, context) : compiled.converter.format(value, { timeZone });
}

/** Whether a field's value is one of a list, its own or a lookup's. */
export function isChosen(compiled: CompiledField): boolean {
  return compiled.choices !== undefined || compiled.suggestions?.freeText === false;
}

/** Whether a field's value is picked, and so posted as a token, where others are typed. */
export function isPicked(compiled: CompiledField): boolean {
  return compiled.isKey || isChosen(compiled);
}

/** A checkbox has two states. A nullable boolean needs three, unless it must be true. */
export function isCheckbox(compiled: CompiledField): boolean {
  if (compiled.type !== Boolean || compiled.choices || compiled.binder) return false;
  return compiled.blank !== null || compiled.rules.some(({ kind }) => kind === 'mustBeTrue');
}

/** The text that a value's editor shows, which is what comes back when it is left alone. */
export function editText(compiled: CompiledField, value: unknown, environment: Environment): string {
  if (compiled.isWriteOnly) return '';
  if (compiled.binder || isPicked(compiled)) return tokenOf(compiled, value, environment);
  if (compiled.isColor && (isAbsent(value) || value === '')) return NO_COLOR;
  if (isAbsent(value)) return isCheckbox(compiled) ? 'false' : '';
  return compiled.converter.format(value, environment);
}

const NO_PARENTS = Object.freeze({});

/** The values of the fields that a lookup depends on. */
export function parentsOf(
  compiled: CompiledField,
  container: object,
  model: CompiledModel,
  environment: Environment,
): Record<string, string> {
  if (compiled.dependsOn.length === 0) return NO_PARENTS;
  const parents: Record<string, string> = {};
  for (const name of compiled.dependsOn) {
    const field = model.find(name);
    const value = (container as AnyModel)[name];
    const token = field ? tokenOf(field, value, environment) : String(value ?? '');
    if (token !== '') parents[name] = token;
  }
  return parents;
}

/** A browser's number box is in no locale, but a percentage in it is still counted in hundreds. */
export function numberBoxRegion({ numberStyle }: CompiledField): Region {
  return { timeZone: 'UTC', culture: numberStyle?.percent ? cultureOf('en') : undefined };
}

export function numberBoxText(compiled: CompiledField, value: unknown): string {
  return isAbsent(value) ? '' : compiled.converter.format(value, numberBoxRegion(compiled));
}

/** Whether it is an amount, which a table aligns by its last digit. */
export const isNumeric = (compiled: CompiledField): boolean =>
  Boolean(compiled.numberStyle) && !compiled.choices && !compiled.suggestions && !compiled.isKey;
