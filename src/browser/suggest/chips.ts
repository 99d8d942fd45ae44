import type { SuggestSettings } from '../../rules/browser-data.js';
import { all, announceChange, type Control, create } from '../dom.js';
import type { Listbox } from './listbox.js';
import type { Item } from './source.js';

/** The chosen values of a list. Without the script they are ticked checkboxes. */
export class Chips {
  constructor(
    private readonly element: HTMLElement,
    private readonly texts: SuggestSettings['texts'],
    private readonly listbox: Listbox,
    input: Control,
  ) {
    for (const box of all<Control>(element, '[type=checkbox]')) {
      const chip = box.closest('li') as HTMLElement;
      chip.replaceWith(
        ...(box.checked ? [this.#chip({ value: box.value, label: chip.textContent?.trim() ?? '' })] : []),
      );
    }
    element.addEventListener('click', ({ target }) => {
      const chip = (target as Element).closest('button')?.closest('li');
      if (!chip) return;
      input.focus();
      this.remove(chip);
    });
  }

  add(item: Item): void {
    if (!all<Control>(this.element, 'input').some(({ value }) => value === String(item.value)))
      this.element.append(this.#chip(item));
    this.#tell(this.texts.added, item.label);
  }

  remove(chip = this.element.lastElementChild): void {
    chip?.remove();
    if (chip) this.#tell(this.texts.removed, chip.firstChild?.textContent ?? '');
  }

  clear(): void {
    this.element.replaceChildren();
  }

  #tell(text: string, label: string): void {
    this.listbox.message(text.replace('{label}', () => label));
    announceChange(this.element);
  }

  #chip({ value, label }: Item): HTMLElement {
    const hidden = create('input', {
      type: 'hidden',
      name: this.element.dataset.efChips as string,
      value: String(value),
    });
    return create(
      'li',
      {},
      label,
      hidden,
      create('button', { type: 'button', 'aria-label': `${this.texts.remove}: ${label}` }, '×'),
    );
  }
}
