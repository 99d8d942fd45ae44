import type { ObjectView, ScalarView } from '../../binding/form-view.js';
import { filesIn } from '../../metadata/fields/lists.js';
import { memberPath, WIRE } from '../../metadata/paths.js';
import { writeListNote } from '../../offer/list-note.js';
import type { BoundField } from '../fields/bound-field.js';
import { type BoundList, listOf } from '../fields/bound-list.js';
import { objectIn } from '../fields/bound-object.js';
import type { TemplateContext } from '../fields/template-context.js';
import { hiddenInput, writeAttributes } from '../markup/attributes.js';
import { escapeHtml } from '../markup/safe-html.js';
import { offeredList, rowsNote } from './edit-notes.js';

// Hidden inputs that tell the binder what the page was like. They follow whatever template drew the
// control, so an application's own templates get them too.

function follow(context: TemplateContext, suffix: string, value: string, before = ''): void {
  context.append(
    suffix,
    `${before}<input type="hidden" name="${context.field.escapedName}.${suffix}" value="${escapeHtml(value)}">`,
  );
}

export function noteLabel(context: TemplateContext, label: string | undefined): void {
  if (label) follow(context, WIRE.shown, label);
}

export const notePlainNumber = (context: TemplateContext): void => follow(context, WIRE.plain, '1');

const hasLostPassword = ({ state, page }: BoundField): boolean =>
  Boolean((state as ScalarView | undefined)?.wasTyped) && !page.form?.isValid;

export const hasHeldPassword = ({ state }: BoundField): boolean => Boolean((state as ScalarView | undefined)?.isHeld);

/** Each file that is kept from an earlier post is a ticked box, which posts its token. */
function keptFiles(field: BoundField): string {
  const { form, classes, environment } = field.page;
  const boxes = filesIn(field.value).flatMap((file, at) => {
    const value = form?.keptFiles.get(file);
    const id = `${field.id}-kept-${at}`;
    const box = writeAttributes({
      type: 'checkbox',
      class: classes.checkbox,
      id,
      name: memberPath(field.name, WIRE.kept),
      value,
      checked: true,
    });
    const text = escapeHtml(environment.message('fileKept', { name: file.name }));
    return value
      ? `<div ${writeAttributes({ class: classes.check })}><input ${box}><label ${writeAttributes({ class: classes.checkLabel, for: id })}>${text}</label></div>`
      : [];
  });
  return boxes.join('');
}

export const noteFiles = (context: TemplateContext): void => context.append(WIRE.kept, keptFiles(context.field));

/** Asks again for a password that was typed, where leaving it blank would pass in silence. */
export function notePassword(context: TemplateContext): void {
  const { field } = context;
  const { classes, environment } = field.page;
  const isHeld = hasHeldPassword(field);
  if (isHeld)
    context.append(
      WIRE.held,
      `<span class="${escapeHtml(classes.note ?? '')}">${escapeHtml(environment.message('passwordHeld'))}</span>`,
    );
  if (isHeld || !hasLostPassword(field) || (field.compiled.isRequired && !field.keepsStored)) return;
  const warning = `<span class="${escapeHtml(classes.warning ?? '')}">${escapeHtml(environment.message('passwordAgain'))}</span>`;
  follow(context, WIRE.again, '1', field.errors.length > 0 ? '' : warning);
}

export function listNotes(list: BoundList): string {
  const { page, name, scope, original, state, value } = list.field;
  list.claimNote();
  if (scope.templateDepth > 0 || name === '') return '';
  const offered = offeredList(list.field);
  const stored = writeListNote(offered, original);
  const mayBeSaved = page.form?.isValid && state?.isTouched;
  const saved =
    mayBeSaved &&
    writeListNote(
      offered,
      value,
      list.children.map(({ row }) => row?.wireKey ?? ''),
    );
  return (
    [stored, saved].map((note) => (note ? hiddenInput(memberPath(name, WIRE.shown), note) : '')).join('') +
    rowsNote(list.field)
  );
}

/** What tells apart the rows from a field up to `top`, where no template has drawn it: their keys and their lists' notes. */
export function missingIdentities(field: BoundField, top: BoundField | undefined): string {
  let markup = '';
  for (let at: BoundField | undefined = field; at && at !== top; at = at.scope.parent) {
    const list = listOf(at);
    if (!list || at.isLocked || at.scope.templateDepth > 0) continue;
    if (list.claimNote()) markup += listNotes(list);
    const object = at.original ? objectIn(at) : undefined;
    for (const key of object?.model.keys ?? []) {
      const own = object?.named(key.name);
      // A locked select posts nothing.
      if (!own?.compiled.isKey || !key.inEditor || own.controls > (own.isLocked && own.compiled.choices ? 1 : 0))
        continue;
      own.addControl();
      markup += hiddenInput(own.name, own.text);
    }
  }
  return markup;
}

/** What was typed into a field that is not shown this time, to be posted again. */
export function carriedInputs({ scope, compiled, name }: BoundField): string {
  const pairs = (scope.owner?.field.state as ObjectView | undefined)?.carriedFor(compiled.name, name) ?? [];
  return pairs.map(([key, value]) => hiddenInput(key, value)).join('');
}
