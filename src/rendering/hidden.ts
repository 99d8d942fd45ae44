import { memberPath, WIRE } from '../metadata/paths.js';
import { isMultiple } from '../metadata/rows.js';
import { subtypeNameOf } from '../metadata/subtypes.js';
import { isWriteOnly, tokenOf } from '../metadata/value-text.js';
import { isEditable } from '../offer/fields.js';
import { hiddenInput, mergeAttributes, writeAttributes } from './attributes.js';
import type { Call } from './call.js';
import { listNotes } from './notes.js';
import { fieldsOf, isCircular } from './places/objects.js';
import type { Place, RowFacts } from './places/place.js';
import { rowsOf } from './places/rows.js';
import { rowMarker } from './row-parts.js';

/** A moment goes in full, since a clock reading loses milliseconds and may stand for two moments. */
function hiddenText(place: Place): string {
  const isMoment = place.plan.dateKind === 'DateTime' && place.typed === undefined;
  return isMoment ? tokenOf(place.plan, place.value, place.page.environment) : place.text;
}

function inputsOf(place: Place): string {
  const { plan, name } = place;
  if (isWriteOnly(plan)) return '';
  if (plan.shape === 'scalar') return hiddenInput(name, hiddenText(place));
  if (plan.item) {
    const inRow = (row: Place): string =>
      isMultiple(plan) ? hiddenInput(name, row.text) : rowMarker(place, row.row as RowFacts, true) + inputsOf(row);
    return hiddenInput(name, '') + listNotes(place) + rowsOf(place).map(inRow).join('');
  }
  if (!place.value || isCircular(place)) return '';
  const type = plan.subtypes ? hiddenInput(memberPath(name, WIRE.type), subtypeNameOf(plan, place.value)) : '';
  const posted = fieldsOf(place).filter(
    (field) => (field.plan.isKey || isEditable(field.plan, place.only)) && field.isShown,
  );
  return type + posted.map(inputsOf).join('');
}

/** Hidden inputs for a value, or for all that a post can set below it. Passwords and files are left out. */
export function hiddenInputs(call: Call): string {
  const { place } = call;
  if (place.plan.shape !== 'scalar') return inputsOf(place);
  const own = { type: 'hidden', name: place.name, id: call.id, value: hiddenText(place) };
  return `<input ${writeAttributes(mergeAttributes(own, call.attributes))}>`;
}
