import { all, type Control, isConcealed, OURS } from './dom.js';
import { showSummary } from './errors.js';
import type { Unit } from './judge.js';
import { checkRemotely, unitsIn, validate } from './validation.js';

// A download or a 204 leaves the page as it is, so a sent form is not held for ever.
const HOLD_WHILE_LOADING = 2000;
const HOLD_FOR_SCRIPTS = 700;

/** Forms that have been sent, with the time until which they are not sent again. */
let held = new WeakMap<Element, number>();
/** Forms that wait for remote checks, with the button that was pressed last. */
const waiting = new WeakMap<Element, HTMLElement | null>();
let checked: Element | undefined;

export function release(form?: Element): void {
  if (form) held.delete(form);
  else held = new WeakMap();
}

function isValid(form: HTMLFormElement): boolean {
  const errors = unitsIn(form)
    .map((unit): [Unit, string[]] => [unit, validate(unit)])
    .filter(([, messages]) => messages.length > 0);
  if (errors.length > 0) showSummary(form, errors);
  // We turned the browser's validation off for the whole form, so hand-written controls get it back here.
  const foreign = all<Control>(form, ':is(input,select,textarea):not([data-ef-rules],[data-ef-rules] *)');
  return errors.length === 0 && foreign.every((control) => isConcealed(control) || control.reportValidity());
}

function sendWhenChecked(form: HTMLFormElement, checks: unknown[]): void {
  void Promise.all(checks).then(() => {
    const submitter = waiting.get(form);
    waiting.delete(form);
    checked = form;
    form.requestSubmit(submitter?.isConnected ? submitter : null);
    checked = undefined;
  });
}

function maySend(form: HTMLFormElement, submitter: HTMLButtonElement | null): boolean {
  if ((held.get(form) ?? 0) > Date.now()) return false;
  if (submitter?.formNoValidate || !form.hasAttribute('data-ef-validate')) return true;
  const checks = checked === form ? [] : unitsIn(form).map(checkRemotely).filter(Boolean);
  if (checks.length === 0) return isValid(form);
  if (!waiting.has(form)) sendWhenChecked(form, checks);
  waiting.set(form, submitter);
  return false;
}

export function onSubmit(event: SubmitEvent): void {
  const form = event.target as HTMLFormElement;
  if (!form.querySelector(OURS)) return;
  if (maySend(form, event.submitter as HTMLButtonElement | null)) {
    held.set(form, Date.now() + HOLD_WHILE_LOADING);
    setTimeout(() => event.defaultPrevented && held.set(form, Date.now() + HOLD_FOR_SCRIPTS));
  } else {
    event.preventDefault();
    event.stopImmediatePropagation();
  }
}

/** Enter presses the hidden default button. The form's own first button should get that, with its name and value. */
export function pressOwnButton(button: HTMLButtonElement, event: Event): void {
  const own = all<HTMLButtonElement>(button.form as HTMLFormElement, 'button,input').find(
    (each) => each.type === 'submit' && !each.matches('[data-ef-default],[data-ef-command]'),
  );
  if (!own) return;
  event.preventDefault();
  own.click();
}
