export type Control = HTMLInputElement;

/** What marks markup as drawn by the helpers. */
export const OURS = '[data-ef-rules],[data-ef-rows],[data-ef-show]';

/** What names a group of fields or a row. */
export const CAPTION = ':scope>legend,:scope>th>[data-ef-row-label]';

export function all<Found extends Element = HTMLElement>(root: ParentNode, selector: string): Found[] {
  return [...root.querySelectorAll<Found>(selector)];
}

export function create(
  tag: string,
  attributes: Record<string, string> = {},
  ...children: (Node | string)[]
): HTMLElement {
  const element = document.createElement(tag);
  for (const name in attributes) element.setAttribute(name, attributes[name] as string);
  element.append(...children);
  return element;
}

/** The JSON that the server wrote in a `data-ef-` attribute. */
export function dataOf<Data>(element: Element, name: string): Data {
  return JSON.parse(element.getAttribute(`data-ef-${name}`) as string);
}

export function setAttribute(element: Element, name: string, value: string | false | undefined): void {
  if (value) element.setAttribute(name, value);
  else element.removeAttribute(name);
}

/** The form around an element, or the page where there is none. */
export const scopeOf = (element: Element): HTMLElement => element.closest('form') ?? document.body;

export const isConcealed = (element: Element): boolean => element.closest('[data-ef-show][hidden]') !== null;

export function focusIn(element: Element): void {
  const selector = ':is(input,select,textarea,button):not([type=hidden],[hidden],:disabled,[readonly])';
  const target = element.matches(selector)
    ? (element as HTMLElement)
    : all(element, selector).find((each) => !isConcealed(each));
  target?.focus();
}

export function announceChange(element: Element): void {
  element.dispatchEvent(new Event('change', { bubbles: true }));
}

const enhanced = new WeakSet<Element>();

/** Calls a function for each element that it has not had yet. */
export function once(selector: string, enhance: (element: HTMLElement) => unknown): void {
  for (const element of all(document, selector).filter((each) => !enhanced.has(each))) {
    enhanced.add(element);
    enhance(element);
  }
}
