import { randomUUID } from 'node:crypto';
import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import type { BoundField, Caller, Recorder } from '../fields/bound-field.js';
import { isCircular, modelOf } from '../fields/bound-object.js';
import type { Template } from '../templates/store.js';
import type { TemplateContext } from '../templates/template-context.js';
import type { Gap } from './cached-markup.js';

// The markup of an object has gaps for its fields, each of which has states of its own.

export type DrawChild = (field: BoundField, caller: Caller, template: Template | undefined) => string;

const isWhole = (field: BoundField): boolean => field.only === undefined && !(field.value && isCircular(field));

/** Whether no condition has taken a field from its editor or its group, and none leads back to an object above it. */
function hasDeclaredFields({ children }: BoundField): boolean {
  return children.every(
    (each) =>
      each.compiled.inEditor === each.declared.inEditor &&
      each.compiled.group === each.declared.group &&
      !isCircular(each),
  );
}

/** Whether all instances that pass the same decisions have the same fields, in the same groups. */
export function hasFixedFields(field: BoundField): boolean {
  const fields = field.decide(modelOf)?.fields;
  const hasFixedGroup = ({ group }: CompiledField): boolean =>
    group === undefined || (typeof group === 'string' && !field.page.environment.translate);
  if (!fields?.every(hasFixedGroup) || !field.decide(isWhole)) return false;
  return !fields.some(({ hasVariants, shape }) => hasVariants || shape === 'object') || field.decide(hasDeclaredFields);
}

const MARK = randomUUID();
const CHILD = new RegExp(`${MARK}(\\d+)(f?);`, 'g');
const NEIGHBOURS = new RegExp(`(?:${CHILD.source})+`, 'g');

/** Stands for the field at that place in the model, until `withChildGaps` makes a gap of it. */
export const childMark = (at: number, isFramed: boolean): string => `${MARK}${at}${isFramed ? 'f' : ''};`;

function gapFor(
  places: readonly { at: number; template?: Template }[],
  isLocked: boolean,
  draw: DrawChild,
): Gap['write'] {
  return (drawing, { data }) => {
    const { children } = drawing;
    const caller = { data, isLocked, drawing };
    let markup = '';
    for (let next = 0; next < places.length; next++) {
      const { at, template } = places[next] as (typeof places)[number];
      markup += draw(children[at] as BoundField, caller, template);
    }
    return markup;
  };
}

/** Fields with nothing between them share a gap. */
export function withChildGaps(
  markup: string,
  { field, isLocked }: TemplateContext,
  recorder: Recorder,
  draw: DrawChild,
): string {
  return markup.replace(NEIGHBOURS, (marks) => {
    const places = [...marks.matchAll(CHILD)].map(([, at, isFramed]) => ({
      at: Number(at),
      template: isFramed ? field.page.templates.frame : undefined,
    }));
    return recorder.gap(gapFor(places, isLocked, draw));
  });
}
