import {
  type CachedMarkup,
  fill,
  findMarkup,
  listOptions,
  type MarkupKey,
  NO_OPTIONS,
} from '../cache/cached-markup.js';
import { cacheMarkup } from '../cache/stand-in.js';
import { whenShown } from '../client/conditions.js';
import { stateOf } from '../controls/control-state.js';
import type { PartOptions } from '../controls/labels.js';
import type { BoundField } from '../fields/bound-field.js';
import { TemplateContext } from '../templates/template-context.js';

/** Writes a field's label, description or message. */
export type Part = (context: TemplateContext, options?: PartOptions) => string;

/** A part goes by its field's `ShowIf`, unless a template of that very field is drawing it. */
function write(part: Part, field: BoundField, from: TemplateContext, isOwn: boolean, options?: PartOptions): string {
  if (!isOwn) return whenShown(field, 'span', () => part(from.for(field), options)) ?? '';
  const { data, isLocked, isFramed } = from;
  return part(
    field === from.field ? from : new TemplateContext(field, data, isLocked, 'Editor', undefined, undefined, isFramed),
    options,
  );
}

function prepare(
  field: BoundField,
  from: TemplateContext,
  key: MarkupKey,
  options?: PartOptions,
): CachedMarkup | undefined {
  return cacheMarkup(field, key, (standIn) =>
    write(key.source as Part, standIn, from, from.drawing === field, options),
  );
}

export function drawPart(part: Part, field: BoundField, from: TemplateContext, given?: PartOptions): string {
  const isOwn = from.drawing === field;
  const options = given === undefined ? NO_OPTIONS : listOptions(given);
  const state = stateOf(field, from.isLocked) + (isOwn ? (from.isFramed ? 256 : 512) : 0);
  const cached =
    options === undefined || field.recorder !== undefined || (isOwn && !from.isUsual)
      ? undefined
      : (findMarkup(field, part, state, options) ?? prepare(field, from, { source: part, state, options }, given));
  return cached === undefined ? write(part, field, from, isOwn, given) : fill(cached, field, from);
}
