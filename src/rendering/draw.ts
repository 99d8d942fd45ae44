import { isMultiple } from '../metadata/fields/lists.js';
import { type CachedMarkup, fill, findMarkup, listOptions, type MarkupKey } from './cache/cached-markup.js';
import { cacheMarkup, drawCached } from './cache/stand-in.js';
import { tryTemplate } from './cache/trial.js';
import { whenShown } from './client/conditions.js';
import { stateOf } from './controls/control-state.js';
import { editNotes } from './controls/edit-notes.js';
import type { PartOptions } from './controls/labels.js';
import { carriedInputs, missingIdentities } from './controls/notes.js';
import type { BoundField, Caller } from './fields/bound-field.js';
import { render } from './helpers/variables.js';
import { nextTemplate } from './templates/next-template.js';
import type { Template } from './templates/store.js';
import { type DrawOptions, TemplateContext } from './templates/template-context.js';

/** Whose template asks for a field. */
const FROM = { parent: 0, elsewhere: 1, itself: 2, frame: 3 } as const;

/** Lists and `OneOf`s have too many states. */
const isCached = ({ content, compiled }: BoundField): boolean =>
  content === undefined || (compiled.shape === 'object' && !compiled.subtypes);

const contextFor = (field: BoundField, { data, isLocked }: Caller, controlId?: string): TemplateContext =>
  new TemplateContext(field, data, isLocked || field.isLocked, 'Editor', undefined, controlId);

/** Runs a template for a field: the one given, else the next in line. */
export function runTemplate(outer: TemplateContext, template = nextTemplate(outer)): string {
  const context = outer.running(template);
  const { recorder } = context.field;
  return recorder ? tryTemplate(context, recorder, drawField) : render(context);
}

/** Counts what a field's control will post. */
function measure(field: BoundField): void {
  const { compiled, value, row, scope, prefix, cache } = field;
  const { size } = scope.page;
  const length = prefix.text.length + cache.name.text.length;
  if (row !== undefined) size.countRow(row);
  if (field.content === undefined)
    size.count(field, length, compiled.suggestions !== undefined ? 3 : value === true ? 2 : 1, field.text.length);
  else if (Array.isArray(value) && isMultiple(compiled)) size.count(field, length, value.length + 1, 0);
}

/** Within a template, the helper call for that template's own field is still to end, and will go on from there. */
function notesAfter(field: BoundField, { drawing }: Caller): string {
  return (field.cache.isRelative ? missingIdentities(field, drawing) : '') + editNotes(field, drawing);
}

/** A field as its `ShowIf` has it, and the hidden inputs that go with it. */
function write(context: TemplateContext, caller: Caller, template?: Template): string {
  const { field } = context;
  const { recorder, scope } = field;
  const drawn = whenShown(field, template?.isInline ? 'span' : 'div', () => runTemplate(context, template));
  if (context.isLocked) return drawn ?? '';
  if (drawn === undefined) return field.controls > 1 ? '' : field.varying(carriedInputs);
  if (scope.templateDepth === 0) recorder ? recorder.measure() : measure(field);
  if (!recorder) return drawn + notesAfter(field, caller);
  const mayLackKeys = field.cache.isRelative && (!field.isProperty || caller.drawing !== scope.parent);
  return field.content || mayLackKeys || scope.merges ? drawn + recorder.gap(notesAfter) : drawn;
}

function prepare(
  field: BoundField,
  caller: Caller,
  key: MarkupKey,
  given: DrawOptions | undefined,
): CachedMarkup | undefined {
  // The caller may change its attributes later.
  const options = given?.attributes ? { ...given, attributes: { ...given.attributes } } : given;
  return cacheMarkup(field, key, (standIn) =>
    write(contextFor(standIn, caller).with(options), caller, key.source as Template),
  );
}

/** Every field's editor is drawn here. That of a value or an object is kept, for all instances in the same state. */
export function drawField(
  field: BoundField,
  caller: Caller,
  template: Template | undefined,
  given?: DrawOptions,
): string {
  const controlId = field.addControl();
  const options = listOptions(given);
  const state = stateOf(field, caller.isLocked, caller.drawing === field.scope.parent ? FROM.parent : FROM.elsewhere);
  const cached =
    options === undefined || controlId !== undefined || !isCached(field)
      ? undefined
      : (findMarkup(field, template, state, options) ??
        prepare(field, caller, { source: template, state, options }, given));
  if (cached === undefined) return write(contextFor(field, caller, controlId).with(given), caller, template);
  if (cached.isMeasured) measure(field);
  return fill(cached, field, caller);
}

/** Carries a call on, for a template that asks for its own field. Though that one runs every time, the next need not. */
export function drawOwn(context: TemplateContext, template: Template | undefined): string {
  const { field, turn } = context;
  if (!context.hasNoOptions || turn?.outer || !isCached(field)) return runTemplate(context, template);
  const key = { source: turn?.template, state: stateOf(field, context.isLocked, FROM.itself), options: [template] };
  return drawCached(field, context, key, (each) => runTemplate(context.on(each), template));
}

/** Writes a field's label, description or message. */
export type Part = (context: TemplateContext, options?: PartOptions) => string;

/** A part goes by its field's `ShowIf`, unless a template of that very field is drawing it. */
export function drawPart(part: Part, field: BoundField, from: TemplateContext, given?: PartOptions): string {
  const isOwn = from.drawing === field;
  if (isOwn && !from.isUsual) return part(from, given);
  const state = stateOf(field, from.isLocked, isOwn ? (from.isFramed ? FROM.frame : FROM.itself) : FROM.elsewhere);
  return drawCached(field, from, { source: part, state, options: listOptions(given) }, (each) =>
    isOwn ? part(from.on(each), given) : (whenShown(each, 'span', () => part(from.for(each), given)) ?? ''),
  );
}
