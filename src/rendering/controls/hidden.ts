import { isMultiple } from '../../metadata/fields/lists.js';
import { tokenOf } from '../../metadata/instances/value-text.js';
import { memberPath, WIRE } from '../../metadata/paths.js';
import { isEditable } from '../../offer/fields.js';
import { isSignedByValue, signedAs, withheldAs } from '../../offer/signed.js';
import { asCarried } from '../../text/text.js';
import type { BoundField } from '../fields/bound-field.js';
import { listIn } from '../fields/bound-list.js';
import { isCircular } from '../fields/bound-object.js';
import { oneOfIn } from '../fields/bound-one-of.js';
import type { TemplateContext } from '../fields/template-context.js';
import { hiddenInput, mergeAttributes, writeAttributes } from '../markup/attributes.js';
import { listNotes } from './notes.js';
import { rowMarker } from './row-buttons.js';

/** A moment goes in full, since a clock reading loses milliseconds and may stand for two moments. */
function hiddenText(field: BoundField): string {
  const isMoment = field.compiled.dateKind === 'DateTime' && field.typed === undefined;
  return isMoment ? tokenOf(field.compiled, field.value, field.page.environment) : field.text;
}

function signatureOf(field: BoundField): string {
  const {
    compiled,
    name,
    value,
    typed,
    page: { environment },
  } = field;
  if (!compiled.isSigned) return '';
  const text =
    isSignedByValue(compiled) && typed === undefined ? tokenOf(compiled, value, environment) : hiddenText(field);
  return hiddenInput(memberPath(name, WIRE.signed), environment.secrets.sign(signedAs(compiled), asCarried(text)));
}

/**
 * What is posted for a `Signed` field that a condition hides, in case the post reveals it: its value where the page
 * holds that for the script anyway, and else a signature that says the page had none.
 */
export function whileHidden(field: BoundField, isInPage: boolean): string {
  const { compiled, name, page } = field;
  if (isInPage) return inputsOf(field);
  return hiddenInput(memberPath(name, WIRE.signed), page.environment.secrets.sign(withheldAs(compiled), ''));
}

function inputsOf(field: BoundField): string {
  const { compiled, children } = field;
  const name = field.name;
  if (compiled.isWriteOnly) return '';
  const list = listIn(field);
  if (list) {
    const inRow = (row: BoundField): string =>
      isMultiple(compiled) ? hiddenInput(name, row.text) : rowMarker(list, row, true) + inputsOf(row);
    return hiddenInput(name, '') + listNotes(list) + children.map(inRow).join('');
  }
  if (compiled.shape === 'scalar') return hiddenInput(name, hiddenText(field)) + signatureOf(field);
  if (!field.value || isCircular(field)) return '';
  const oneOf = oneOfIn(field);
  const type = oneOf ? hiddenInput(memberPath(name, WIRE.type), oneOf.held ?? '') : '';
  const posted = children.filter(
    (each) => (each.compiled.isKey || isEditable(each.compiled, field.only)) && each.isShown,
  );
  for (const each of posted) if (each.compiled.isKey) each.addControl();
  return type + posted.map(inputsOf).join('');
}

/** Hidden inputs for a value, or for all that a post can set below it. Passwords and files are left out. */
export function hiddenInputs({ field, id, options }: TemplateContext): string {
  if (field.compiled.shape !== 'scalar') return inputsOf(field);
  const own = { type: 'hidden', name: field.name, id, value: hiddenText(field) };
  return `<input ${writeAttributes(options.attributes ? mergeAttributes(own, options.attributes) : own)}>${signatureOf(field)}`;
}
