import { followChoices } from './choices.js';
import { followConditions } from './conditions.js';
import { all, type Control, OURS, scopeOf } from './dom.js';
import { followSummaryLink } from './errors.js';
import { focusArrived, showFragments } from './fragments.js';
import { watchLeaving } from './leaving.js';
import { enhanceOneOf, switchSubtype } from './one-of.js';
import { onDragStart, onRowButton } from './rows.js';
import { noteEdit, rememberForms, resetForm, restoreForms, saveForms } from './snapshots.js';
import { onSubmit, pressOwnButton, release } from './submit.js';
import { Combobox, comboboxes } from './suggest/combobox.js';
import { startUploads } from './uploads.js';
import { checkRemotely, onEdit, unitOf, validate } from './validation.js';

// Listens on the document and watches it, so that content that arrives later works like the rest.

const enhanced = new WeakSet<Element>();
let isPointerDown = false;
let afterPointer: (() => void) | undefined;

function once(selector: string, enhance: (element: HTMLElement) => unknown): void {
  for (const element of all(document, selector).filter((each) => !enhanced.has(each))) {
    enhanced.add(element);
    enhance(element);
  }
}

function enhancePage(): void {
  rememberForms();
  for (const form of all<HTMLFormElement>(document, 'form:not([novalidate])')) {
    if (!form.querySelector(OURS)) continue;
    form.noValidate = true;
    form.setAttribute('data-ef-validate', '');
  }
  once('[data-ef-one-of]', enhanceOneOf);
  followConditions(document.body);
  once('[data-ef-suggest]', (root) => new Combobox(root));
}

function onChange({ target, type }: Event): void {
  if (!(target instanceof Element)) return;
  const scope = scopeOf(target);
  if (type === 'change' && target.matches('select[name$=".$type"]')) switchSubtype(target as Control);
  followConditions(scope);
  for (const root of all(scope, '[data-ef-suggest]')) comboboxes.get(root)?.followParents();
  if (type === 'change') followChoices(scope);
  release(scope);
  noteEdit(scope);
  onEdit(target);
}

function onLeave({ target, relatedTarget }: FocusEvent): void {
  const unit = target instanceof Element && unitOf(target);
  // Focus has not left when it stays in the same set of controls, or when the whole window loses it.
  if (!unit || document.activeElement === target || (relatedTarget && unitOf(relatedTarget as Element) === unit))
    return;
  const check = (): unknown =>
    unit.isConnected && unit.closest('[data-ef-validate]') && validate(unit).length === 0 && checkRemotely(unit);
  // A message that appeared now would move the button from under the pointer, and the click would miss.
  if (isPointerDown) afterPointer = check;
  else setTimeout(check);
}

function onPointerUp(): void {
  isPointerDown = false;
  if (afterPointer) setTimeout(afterPointer);
  afterPointer = undefined;
}

function onClick(event: MouseEvent): void {
  const target =
    event.target instanceof Element &&
    event.target.closest<HTMLButtonElement>('[data-ef-command],[data-ef-default],[data-ef-summary] a');
  if (!target) return;
  if (target.matches('a')) followSummaryLink(target, event);
  else if (target.matches('[data-ef-default]')) pressOwnButton(target, event);
  else onRowButton(target, event);
}

function start(): void {
  startUploads((document.currentScript as HTMLScriptElement | null)?.src ?? location.href);
  watchLeaving();
  showFragments();
  addEventListener('pointerdown', onDragStart);
  addEventListener('input', onChange);
  addEventListener('change', onChange);
  addEventListener('focusout', onLeave);
  addEventListener('mousedown', () => {
    isPointerDown = true;
  });
  addEventListener('mouseup', onPointerUp);
  addEventListener('click', onClick, true);
  // First of all listeners, so that htmx and Turbo never see a submit that we stop.
  addEventListener('submit', onSubmit, true);
  addEventListener('pageshow', ({ persisted }) => {
    release();
    rememberForms();
    if (!persisted) restoreForms();
    enhancePage();
  });
  addEventListener('pagehide', saveForms);
  addEventListener('reset', (event) => {
    if (event.defaultPrevented) return;
    resetForm(event.target as Element);
    // The browser resets the values after this event.
    setTimeout(enhancePage);
  });
  const bringsOurs = (node: Node): boolean =>
    node instanceof Element && (node.matches(OURS) || node.querySelector(OURS) !== null);
  new MutationObserver((records) => {
    const arrived = records.flatMap(({ addedNodes }) => [...addedNodes].filter(bringsOurs));
    if (arrived.length > 0) enhancePage();
    arrived.forEach(focusArrived);
  }).observe(document, {
    childList: true,
    subtree: true,
  });
  if (document.body) enhancePage();
}

const STARTED = Symbol.for('express-editorfor');

// A fragment that brings the script again must not get a second set of listeners.
if (!Reflect.has(window, STARTED) && Reflect.set(window, STARTED, true)) start();
