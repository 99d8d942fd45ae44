import { memberPath, WIRE } from '../metadata/paths.js';
import { writeListNote } from '../offer/list-note.js';
import { hiddenInput } from './attributes.js';
import type { Call } from './call.js';
import { keepsStored } from './live/rules.js';
import type { Place } from './places/place.js';
import { rowsOf } from './places/rows.js';
import { escapeHtml } from './safe-html.js';

// Hidden inputs that tell the binder what the page was like. They follow whatever template drew the
// control, so an application's own templates get them too.

function follow(call: Call, suffix: string, value: string, before = ''): void {
  call.after ??= new Map();
  call.after.set(suffix, before + hiddenInput(memberPath(call.place.name, suffix), value));
}

export function noteLabel(call: Call, label: string | undefined): void {
  if (label) follow(call, WIRE.shown, label);
}

export const notePlainNumber = (call: Call): void => follow(call, WIRE.plain, '1');

/** Asks again for a password that was typed, where leaving it blank would pass in silence. */
export function notePassword(call: Call): void {
  const { place } = call;
  const { form, classes, environment } = place.page;
  if (!place.entry?.wasTyped || form?.isValid || (place.plan.isRequired && !keepsStored(place))) return;
  const warning = `<span class="${escapeHtml(classes.warning ?? '')}">${escapeHtml(environment.say('passwordAgain'))}</span>`;
  follow(call, WIRE.again, '1', place.errors.length > 0 ? '' : warning);
}

export function listNotes(list: Place): string {
  const { plan, only, page, name } = list;
  list.isNoted = true;
  if (list.templateDepth > 0 || list.name === '') return '';
  const offered = { plan, only, environment: page.environment };
  const stored = writeListNote(offered, list.original);
  const mayBeSaved = page.form?.isValid && list.entry?.isTouched;
  const saved =
    mayBeSaved &&
    writeListNote(
      offered,
      list.value,
      rowsOf(list).map(({ row }) => row?.wireKey ?? ''),
    );
  return [stored, saved].map((note) => (note ? hiddenInput(memberPath(name, WIRE.shown), note) : '')).join('');
}

/** What was typed into a field that is not shown this time, to be posted again. */
export function carriedInputs({ owner, plan, name }: Place): string {
  const pairs = owner?.entry?.carried?.get(plan.name)?.pairs(name) ?? [];
  return pairs
    .map(([key, value]) => (/\.\$(add|remove|up|down|change)$/.test(key) ? '' : hiddenInput(key, value)))
    .join('');
}
