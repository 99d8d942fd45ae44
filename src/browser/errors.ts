import { all, CAPTION, create, focusIn, scopeOf, setAttribute } from './dom.js';
import type { Unit } from './judge.js';

/** The theme's class for a control in error. */
const invalidClasses = document.currentScript?.dataset.efInvalid?.split(' ') ?? [];

const controlsOf = (unit: Unit): Element[] => (unit.dataset.efName ? all(unit, 'input:not([type=hidden])') : [unit]);

function messageElement(unit: Unit): HTMLElement {
  const id =
    /\S+-message\b/.exec(controlsOf(unit)[0]?.getAttribute('aria-describedby') ?? '')?.[0] ?? `${unit.id}-message`;
  const element = document.getElementById(id) ?? create('span', { id, class: 'ef-message', 'data-ef-made': '' });
  if (!element.isConnected) unit.after(element);
  return element;
}

export const isInError = (unit: Unit): boolean => Boolean(controlsOf(unit)[0]?.hasAttribute('aria-invalid'));

const speaker = create('div', { class: 'ef-unseen', 'aria-live': 'polite' });
let speaking: number | undefined;

/** The focus has usually moved on by now, so the message names its field. A live region is heard only once it is in the page. */
function announce(unit: Unit, message: string): void {
  speaker.textContent = '';
  if (!scopeOf(unit).contains(speaker)) scopeOf(unit).append(speaker);
  clearTimeout(speaking);
  speaking = setTimeout(() => speaker.append(withLabel(unit, message)), 100);
}

export function showErrors(unit: Unit, messages: string[]): void {
  const isInvalid = messages.length > 0;
  if (!isInvalid && !isInError(unit)) return;
  const element = messageElement(unit);
  if (element.textContent !== messages.join('')) {
    element.replaceChildren(...messages.map((text) => create('span', {}, text)));
    if (isInvalid) announce(unit, messages.join(' '));
  }
  for (const control of controlsOf(unit)) {
    setAttribute(control, 'aria-invalid', isInvalid && 'true');
    for (const name of invalidClasses) control.classList.toggle(name, isInvalid);
  }
  if (!isInvalid) pruneSummary(scopeOf(unit), unit.id);
}

const summaryOf = (scope: Element): HTMLElement | null => scope.querySelector('[data-ef-summary]');

/** Drops the summary's lines for a field that is now right, and for fields that are gone. */
export function pruneSummary(scope: Element, fixedId?: string): void {
  const summary = summaryOf(scope);
  if (!summary) return;
  for (const link of all(summary, 'a')) {
    const id = link.getAttribute('href')?.slice(1) as string;
    if (id === fixedId || !document.getElementById(id)) link.closest('li')?.remove();
  }
  summary.hidden = !summary.querySelector('li');
}

function withLabel(unit: Unit, message: string): string {
  const labels = [unit.labels?.[0]?.textContent ?? unit.getAttribute('aria-label')];
  for (let part = unit.closest('[data-ef-part]'); part; part = part.parentElement?.closest('[data-ef-part]') ?? null) {
    labels.unshift(part.querySelector(CAPTION)?.textContent ?? null);
  }
  return [labels.filter(Boolean).join(', '), message].filter(Boolean).join(': ');
}

/** Lists errors in the form's summary and moves focus there, or without one to the first field. */
export function showSummary(form: Element, errors: [Unit, string[]][]): void {
  const summary = summaryOf(form);
  clearTimeout(speaking);
  const lines = errors.flatMap(([unit, messages]) =>
    messages.map((message) => create('li', {}, create('a', { href: `#${unit.id}` }, withLabel(unit, message)))),
  );
  if (summary) {
    // It is read when it takes the focus. As a live region, each line would then be read again.
    summary.setAttribute('aria-live', 'off');
    summary.querySelector('ul')?.replaceChildren(...lines);
    summary.hidden = false;
    summary.focus();
  } else if (errors[0]) focusIn(errors[0][0]);
}

/** Follows a link in the summary to the control, with its label in view. */
export function followSummaryLink(link: Element, event: Event): void {
  const target = document.getElementById(link.getAttribute('href')?.slice(1) as string);
  if (!target) return;
  event.preventDefault();
  focusIn(target);
  target.scrollIntoView({ block: 'center' });
}
