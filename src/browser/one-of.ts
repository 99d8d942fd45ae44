import { all, type Control, create } from './dom.js';

/** The sections of subtypes that were shown and then left, with what was typed in them. */
const shelves = new WeakMap<Element, Map<string, Element>>();

const changeButton = (root: Element): HTMLElement | null => root.querySelector('[data-ef-command=changeType]');

/** Fields that both subtypes have keep their entries. */
function carryOver(from: Element, to: Element): void {
  const sources = all<Control>(from, '[name]');
  for (const control of all<Control>(
    to,
    ':is(input,select,textarea):not([type=file],[name$=".index"],[name$=".$type"])',
  )) {
    const isTickable = /checkbox|radio/.test(control.type);
    const source = sources.find(
      ({ name, type, value }) =>
        name === control.name && type === control.type && (!isTickable || value === control.value),
    );
    if (source && isTickable) control.checked = source.checked;
    else if (source) control.value = source.value;
  }
}

export function switchSubtype(select: Control): void {
  const root = select.closest('[data-ef-one-of]') as HTMLElement;
  const shelf = shelves.get(root) ?? new Map<string, Element>();
  const shown = root.querySelector<HTMLElement>(':scope>div[data-ef-subtype]');
  const template = all<HTMLTemplateElement>(root, ':scope>template').find(
    ({ dataset }) => dataset.efSubtype === select.value,
  );
  const next =
    shelf.get(select.value) ??
    (template && create('div', { 'data-ef-subtype': select.value }, template.content.cloneNode(true)));
  if (shown?.dataset.efSubtype === select.value) return;
  if (!next && select.value) {
    changeButton(root)?.click();
    return;
  }
  if (shown) shelves.set(root, shelf.set(shown.dataset.efSubtype as string, shown));
  if (shown && next) carryOver(shown, next);
  shown?.remove();
  if (next) root.append(next);
}

export function enhanceOneOf(root: Element): void {
  const select = root.querySelector('select');
  if (!select || select.disabled) return;
  changeButton(root)?.setAttribute('hidden', '');
  // A browser may have restored another choice than the page was drawn with.
  switchSubtype(select as unknown as Control);
}
