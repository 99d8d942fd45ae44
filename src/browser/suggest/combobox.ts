import type { SuggestSettings } from '../../rules/browser-data.js';
import { announceChange, type Control, create, dataOf, scopeOf } from '../dom.js';
import { Chips } from './chips.js';
import { highlight, isAlike } from './highlight.js';
import { Listbox } from './listbox.js';
import { fetchItems, type Item, parentValues } from './source.js';

const DEBOUNCE = 180;

export const comboboxes = new WeakMap<Element, Combobox>();

export class Combobox {
  readonly #settings: SuggestSettings;
  readonly #input: Control;
  readonly #hidden: Control | null;
  readonly #listbox: Listbox;
  readonly #chips: Chips | null;
  #items: Item[] = [];
  #parents: string;
  #timer = 0;
  #request: AbortController | undefined;

  constructor(private readonly root: HTMLElement) {
    const input = root.querySelector('[type=text],[type=search]') as Control;
    const chips = root.querySelector<HTMLElement>('[data-ef-chips]');
    const listbox = new Listbox(input);
    this.#settings = dataOf(root, 'suggest');
    listbox.noteRequired(this.#settings.texts.required);
    this.#input = input;
    this.#listbox = listbox;
    this.#chips = chips && new Chips(chips, this.#settings.texts, listbox, input);
    this.#hidden = chips ? null : root.querySelector<Control>('[type=hidden]');
    this.#parents = this.#parentsNow();
    input.addEventListener('input', () => this.#onInput());
    input.addEventListener('keydown', (event) => this.#onKey(event));
    input.addEventListener('blur', () => this.#onLeave());
    listbox.element.addEventListener('click', ({ target }) =>
      this.#choose([...listbox.element.children].indexOf((target as Element).closest('li') as Element)),
    );
    root.addEventListener('ef-pick', (event) => this.#take((event as CustomEvent<Item>).detail));
    comboboxes.set(root, this);
  }

  /** Clears the entry when a field that it depends on has changed. */
  followParents(): void {
    const parents = this.#parentsNow();
    if (parents === this.#parents) return;
    this.#parents = parents;
    this.#close();
    if (this.#settings.freeText) return;
    this.#chips?.clear();
    this.#input.value = '';
    this.#setValue('');
  }

  #parentsNow(): string {
    return JSON.stringify(parentValues(this.#settings, scopeOf(this.root)));
  }

  #setValue(value: string): void {
    this.root.querySelector('[data-ef-matches]')?.remove();
    this.root.querySelector('[name$=".$shown"]')?.remove();
    if (!this.#hidden || this.#hidden.value === value) return;
    this.#hidden.value = value;
    announceChange(this.#hidden);
  }

  /** Tells the server that the text is the picked item's own, even if that item is renamed before the post. */
  #noteLabel(label: string): void {
    if (!this.#hidden) return;
    const name = `${this.#hidden.name}.$shown`;
    this.root.append(create('input', { type: 'hidden', name, value: label }));
  }

  #cancel(): void {
    clearTimeout(this.#timer);
    this.#request?.abort();
  }

  #close(status = ''): void {
    this.#cancel();
    this.#items = [];
    this.#listbox.show([]);
    this.#listbox.message(status, status !== '');
  }

  #onInput(): void {
    this.#setValue('');
    this.#cancel();
    this.#listbox.activate(-1);
    if (this.#input.value.trim().length < this.#settings.minLength) this.#close();
    else this.#timer = setTimeout(() => this.#search(), DEBOUNCE);
  }

  async #search(earlier: Item[] = [], active = -1): Promise<void> {
    const { texts } = this.#settings;
    const term = this.#input.value.trim();
    this.#cancel();
    this.#request = new AbortController();
    const { signal } = this.#request;
    this.#listbox.message(texts.loading, this.#listbox.size === 0);
    try {
      const { items, hasMore } = await fetchItems(this.#settings, scopeOf(this.root), term, earlier.length, signal);
      if (signal.aborted) return;
      this.#items = [...earlier, ...items];
      const count = this.#items.length;
      const more = hasMore ? [[create('span', { class: 'ef-combo-more' }, texts.more)]] : [];
      this.#listbox.show(
        [...this.#items.map(({ label }) => highlight(label, term)), ...more],
        Math.min(active, count - 1),
      );
      this.#listbox.message(count > 0 ? texts.count.replace('{number}', String(count)) : texts.none, count === 0);
    } catch {
      if (!signal.aborted) this.#close(texts.failed);
    }
  }

  #choose(at: number): void {
    const item = this.#items[at];
    if (item) this.#take(item);
    else if (at >= 0) void this.#search(this.#items, at);
  }

  #take({ value, label }: Item): void {
    this.#close();
    this.#input.value = this.#chips ? '' : label;
    this.#setValue(String(value));
    this.#noteLabel(label);
    this.#chips?.add({ value: this.#settings.freeText ? label : value, label });
    announceChange(this.#input);
  }

  /** A label that was typed out in full counts as picked. */
  #onLeave(): void {
    const [match, another] = this.#items.filter(({ label }) => isAlike(label, this.#input.value.trim()));
    if (match && !another && !this.#settings.freeText) this.#take(match);
    else this.#close();
  }

  #onKey(event: KeyboardEvent): void {
    const { key } = event;
    const listbox = this.#listbox;
    const text = this.#input.value.trim();
    // Safari sends the Enter that ends a composition just after it, with this key code.
    if (event.isComposing || event.keyCode === 229) {
      if (key === 'Enter') event.preventDefault();
      return;
    }
    if (key === 'Tab' && this.#items[listbox.active]) this.#choose(listbox.active);
    if (key === 'Backspace' && this.#input.value === '' && !event.repeat) this.#chips?.remove();
    if (key === 'ArrowDown' || key === 'ArrowUp') {
      if (listbox.size > 0) listbox.move(key === 'ArrowUp' ? -1 : 1);
      else if (text.length >= this.#settings.minLength) void this.#search([], event.altKey ? -1 : 0);
    } else if (key === 'Enter' && listbox.active >= 0) this.#choose(listbox.active);
    else if (key === 'Enter' && this.#chips && this.#settings.freeText && text)
      this.#take({ value: text, label: text });
    else if (key === 'Escape' && listbox.size > 0) this.#close();
    else return;
    event.preventDefault();
  }
}
