import { NO_COLOR } from '../../text/converters/simple.js';
import type { CompiledModel } from '../compile/compiled-model.js';
import type { CompiledField } from '../fields/compiled-field.js';
import type { AnyModel } from '../fields/context.js';
import type { Environment } from './environment.js';

const isAbsent = (value: unknown): boolean => value === undefined || value === null || Number.isNaN(value);

/** A value as locale-free text: how an option, a lookup's id or a row's key is posted. */
export function tokenOf(compiled: CompiledField, value: unknown, { context, timeZone }: Environment): string {
  if (isAbsent(value)) return '';
  return compiled.binder ? compiled.binder.format(value, context) : compiled.converter.format(value, { timeZone });
}

/** Whether a field's value is picked, and so posted as a token, where others are typed. */
export function isPicked(compiled: CompiledField): boolean {
  return compiled.choices !== undefined || compiled.isKey || compiled.suggestions?.freeText === false;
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
  if (!compiled.suggestions?.dependsOn.length) return NO_PARENTS;
  const parents: Record<string, string> = {};
  for (const name of compiled.suggestions?.dependsOn ?? []) {
    const field = model.find(name);
    const value = (container as AnyModel)[name];
    const token = field ? tokenOf(field, value, environment) : String(value ?? '');
    if (token !== '') parents[name] = token;
  }
  return parents;
}
