import { all, announceChange, CAPTION, type Control, dataOf, focusIn, scopeOf } from './dom.js';
import { pruneSummary } from './errors.js';

let added = 0;

const rowsOf = (list: Element): HTMLElement[] =>
  all(list, '[data-ef-row]').filter((row) => row.closest('[data-ef-rows]') === list);

/** A list's or a row's own button, and not that of a list inside it. */
function buttonOf(owner: Element, command: string): HTMLButtonElement | undefined {
  return all<HTMLButtonElement>(owner, `[data-ef-command=${command}]`).find(
    (button) => button.closest('[data-ef-row],[data-ef-rows]') === owner,
  );
}

function renumber(list: Element): void {
  const { min, max, label } = dataOf<{ min: number; max: number; label: string }>(list, 'rows');
  const rows = rowsOf(list);
  const disable = (owner: Element, command: string, isDisabled: boolean): unknown =>
    buttonOf(owner, command)?.toggleAttribute('disabled', isDisabled);
  disable(list, 'add', rows.length >= max);
  for (const [at, row] of rows.entries()) {
    row.querySelector(CAPTION)?.replaceChildren(label.replace('{number}', String(at + 1)));
    disable(row, 'up', at === 0);
    disable(row, 'down', at === rows.length - 1);
    disable(row, 'remove', rows.length <= min);
  }
}

function add(list: Element): Element | undefined {
  const blank = all<HTMLTemplateElement>(list, '[data-ef-blank]').find(
    (each) => each.closest('[data-ef-rows]') === list,
  );
  const placeholder = blank?.content.querySelector<Control>('[name$=".index"]')?.value;
  if (!blank || !placeholder) return undefined;
  blank.insertAdjacentHTML(
    'beforebegin',
    blank.innerHTML.replaceAll(placeholder, `n${Date.now().toString(36)}${added++}`),
  );
  return rowsOf(list).at(-1);
}

/** Does what a row button asks. Gives what should have focus, or undefined where only the server can do it. */
function run(list: Element, button: HTMLElement): Element | undefined {
  const command = button.dataset.efCommand;
  if (command === 'add') return add(list);
  const row = button.closest('[data-ef-row]') as HTMLElement;
  const rows = rowsOf(list);
  const [previous, next] = [rows[rows.indexOf(row) - 1], rows[rows.indexOf(row) + 1]];
  if (command === 'remove') {
    row.remove();
    return next ?? previous ?? list;
  }
  // The neighbour moves, so that the row with the focus stays in the page.
  if (command === 'up' && previous) row.after(previous);
  if (command === 'down' && next) row.before(next);
  return button;
}

export function onRowButton(button: HTMLButtonElement, event: Event): void {
  const list = button.closest('[data-ef-rows]');
  const target = list && button.dataset.efCommand !== 'changeType' && run(list, button);
  if (!target) return;
  event.preventDefault();
  renumber(list);
  focusIn(target === button && button.disabled ? (button.parentElement as Element) : target);
  pruneSummary(scopeOf(list));
  announceChange(list);
}

/** Moves a row by its handle. The neighbours move, so that the row keeps the pointer. */
export function onDragStart({ target, pointerId }: PointerEvent): void {
  const handle = target instanceof Element && target.closest<HTMLElement>('[data-ef-drag]');
  if (!handle) return;
  const row = handle.closest('[data-ef-row]') as HTMLElement;
  const list = row.closest('[data-ef-rows]') as Element;
  const middleOf = (other: Element): number => other.getBoundingClientRect().top + other.clientHeight / 2;
  handle.setPointerCapture(pointerId);
  row.setAttribute('data-ef-dragged', '');
  handle.onpointermove = ({ clientY }) => {
    const rows = rowsOf(list);
    const at = rows.indexOf(row);
    row.after(...rows.slice(0, at).filter((other) => middleOf(other) > clientY));
    row.before(...rows.slice(at + 1).filter((other) => middleOf(other) < clientY));
  };
  handle.onlostpointercapture = () => {
    handle.onpointermove = null;
    row.removeAttribute('data-ef-dragged');
    renumber(list);
    announceChange(list);
  };
}
