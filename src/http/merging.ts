import type { Request } from 'express';
import type { CompiledField } from '../metadata/fields/compiled-field.js';
import type { ModelClass } from '../metadata/fields/field-type.js';
import { valueIn } from '../metadata/fields/lists.js';
import type { Environment } from '../metadata/instances/environment.js';
import { digestOfValue } from '../offer/edit-note.js';
import type { Merging, Services } from './services.js';

// An action of `crud` merges edits, however a subclass draws and binds the record.

export function mergesIn({ merging }: Services, request: Request | undefined, model: unknown): boolean {
  const type = request && merging.get(request)?.type;
  return type !== undefined && model instanceof type;
}

function differing(type: ModelClass, model: object, stored: object, environment: Environment): string[] {
  const digestIn = (each: object, field: CompiledField): string =>
    digestOfValue(field, valueIn(each, field), undefined, environment);
  return environment.models
    .model(type)
    .fields.flatMap((field) => (digestIn(model, field) === digestIn(stored, field) ? [] : field.name));
}

/** The fields that the action has filled in. Merging would take them as left alone, and not save them. */
export function prefilledIn(
  { merging }: Services,
  request: Request,
  model: object,
  environment: Environment,
): string[] {
  const { type, stored } = merging.get(request) ?? {};
  // A relation that the action has not loaded is drawn blank, but nobody has cleared it.
  return type && stored
    ? differing(type, model, stored, environment).filter((name) => Reflect.get(model, name) !== undefined)
    : [];
}

/** Whether an action binds the record as it is stored. In any other instance, a blank would pass for someone else's edit. */
export async function isStoredRecord(services: Services, request: Request, model: unknown): Promise<boolean> {
  if (!mergesIn(services, request, model)) return false;
  const { type, stored, load } = services.merging.get(request) as Merging;
  const isSame = (record: object | undefined): boolean =>
    record !== undefined && differing(type, model as object, record, services.environments.of(request)).length === 0;
  return isSame(stored) || isSame(await load());
}
