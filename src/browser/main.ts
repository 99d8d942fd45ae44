import { followConditions } from './conditions.js';
import { all, OURS, scopeOf } from './dom.js';
import { followSummaryLink } from './errors.js';
import { HUB, type Hub, hub } from './features.js';
import { focusArrived, showFragments } from './fragments.js';
import { loadFeatures } from './loader.js';
import { noteEdit, rememberForms, resetForm, restoreForms, saveForms } from './snapshots.js';
import { onSubmit, pressOwnButton, release } from './submit.js';
import { checkRemotely, onEdit, unitOf, validate } from './validation.js';

// Listens on the document and watches it, so that content that arrives later works like the rest.

let isPointerDown = false;
let afterPointer: (() => void) | undefined;

function enhancePage(): void {
  rememberForms();
  for (const form of all<HTMLFormElement>(document, 'form:not([novalidate])')) {
    if (!form.querySelector(OURS)) continue;
    form.noValidate = true;
    form.setAttribute('data-ef-validate', '');
  }
  followConditions(document.body);
  for (const feature of hub().features) feature.enhance?.();
  loadFeatures();
}

function onChange(event: Event): void {
  const { target } = event;
  if (!(target instanceof Element)) return;
  const scope = scopeOf(target);
  followConditions(scope);
  for (const feature of hub().features) feature.follow?.(scope, event);
  loadFeatures();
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
    event.target instanceof Element && event.target.closest<HTMLButtonElement>('[data-ef-default],[data-ef-summary] a');
  if (!target) return;
  if (target.matches('a')) followSummaryLink(target, event);
  else pressOwnButton(target, event);
}

function start(): void {
  showFragments();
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

const own: Hub = { features: [], url: (document.currentScript as HTMLScriptElement | null)?.src ?? '', enhancePage };

// A fragment that brings the script again must not get a second set of listeners.
if (!Reflect.has(window, HUB) && Reflect.set(window, HUB, own)) start();
