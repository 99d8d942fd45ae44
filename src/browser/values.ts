import { unifyLineEnds } from '../text/text.js';
import { all, type Control, isConcealed } from './dom.js';

/** A control's text as the server will take it: trimmed, unless it is a password or was left alone. */
export function textOf(control: Control): string {
  if (control.type === 'password') return control.value;
  const text = unifyLineEnds(control.value);
  return control.value === control.defaultValue || control.hasAttribute('data-ef-untrimmed') ? text : text.trim();
}

/** The values that are not blank under a name, or undefined when no control on show has that name. */
export function valuesOf(scope: Element, name: string): string[] | undefined {
  const controls = all<Control>(scope, `[name="${CSS.escape(name)}"]`).filter((control) => !isConcealed(control));
  const values = controls.flatMap((control) => {
    if (control instanceof HTMLSelectElement) return [...control.selectedOptions].map(({ value }) => value);
    return /checkbox|radio/.test(control.type) && !control.checked ? [] : textOf(control);
  });
  // A ticked checkbox outvotes its hidden `false`.
  const isTicked = controls[0]?.type === 'checkbox' && controls[1]?.type === 'hidden' && values.length > 1;
  return controls[0] && (isTicked ? values.slice(0, 1) : values).filter(Boolean);
}
