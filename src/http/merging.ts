import type { Request } from 'express';
import type { AnyModel } from '../metadata/fields/context.js';
import { valueIn } from '../metadata/fields/lists.js';
import type { Environment } from '../metadata/instances/environment.js';
import { digestOfValue } from '../offer/edit-note.js';
import type { Services } from './services.js';

// An action of `crud` merges edits, however a subclass draws and binds the record.

export function mergesIn({ merging }: Services, request: Request | undefined, model: unknown): boolean {
  const type = request && merging.get(request)?.type;
  return type !== undefined && model instanceof type;
}

/** The fields that the action has filled in. Merging would take them as left alone, and not save them. */
export function prefilledIn(
  { merging }: Services,
  request: Request,
  model: AnyModel,
  environment: Environment,
): string[] {
  const { type, stored } = merging.get(request) ?? {};
  if (!type || !stored) return [];
  const differing = environment.models.model(type).fields.filter((field) => {
    const [drawn, kept] = [model, stored].map((each) =>
      digestOfValue(field, valueIn(each, field), undefined, environment),
    );
    return drawn !== kept;
  });
  return differing.map(({ name }) => name);
}
