import { all, type Control, create, setAttribute } from '../dom.js';

/** The popup of a combobox and its status line, to the WAI-ARIA pattern. Focus stays in the text box. */
export class Listbox {
  readonly element: HTMLElement;
  readonly #status = create('div', { class: 'ef-combo-status', role: 'status' });
  active = -1;

  constructor(private readonly input: Control) {
    const id = `${input.id}-list`;
    const label = input.labels?.[0]?.textContent ?? input.name;
    this.element = create('ul', {
      id,
      class: 'ef-combo-list',
      role: 'listbox',
      'aria-label': label,
      tabindex: '-1',
      hidden: '',
    });
    // A page restored from Turbo's cache has the elements of an earlier run.
    for (const old of all(input.parentElement as Element, '.ef-combo-list,.ef-combo-status,.ef-combo-note'))
      old.remove();
    input.after(this.element, this.#status);
    input.setAttribute('role', 'combobox');
    input.setAttribute('aria-autocomplete', 'list');
    input.setAttribute('aria-controls', id);
    this.element.addEventListener('mousedown', (event) => event.preventDefault());
    this.show([]);
  }

  /** Orca does not say that a combobox is required, so its description does. */
  noteRequired(text: string): void {
    const { input } = this;
    if (!input.labels?.[0]?.hasAttribute('data-required')) return;
    const id = `${input.id}-required`;
    input.after(create('span', { id, class: 'ef-combo-note', hidden: '' }, text));
    const others = input.getAttribute('aria-describedby') ?? '';
    if (!others.includes(id)) input.setAttribute('aria-describedby', `${id} ${others}`.trim());
  }

  get size(): number {
    return this.element.children.length;
  }

  show(options: (Node | string)[][], active = -1): void {
    const { element } = this;
    element.replaceChildren(
      ...options.map((content, at) => create('li', { id: `${element.id}-${at}`, role: 'option' }, ...content)),
    );
    element.hidden = options.length === 0;
    this.input.setAttribute('aria-expanded', String(!element.hidden));
    this.activate(active);
  }

  activate(at: number): void {
    const options = [...this.element.children];
    this.active = at;
    for (const option of options) option.setAttribute('aria-selected', String(option === options[at]));
    setAttribute(this.input, 'aria-activedescendant', options[at]?.id);
    options[at]?.scrollIntoView({ block: 'nearest' });
  }

  /** Moves by one, round the ends. */
  move(step: number): void {
    this.activate((Math.max(this.active, step < 0 ? 0 : -1) + step + this.size) % this.size);
  }

  /** Tells screen readers, and with `isSeen` everyone. */
  message(text: string, isSeen = false): void {
    this.#status.textContent = text;
    this.#status.toggleAttribute('data-seen', isSeen);
  }
}
