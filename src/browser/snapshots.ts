import { all, type Control, OURS } from './dom.js';

// A browser restores and resets the values of the controls that a page came with. It knows nothing of the
// rows, chips, picks and revealed fields that the script has made since, so those parts are kept as markup.

const PARTS =
  '[data-ef-rows],[data-ef-one-of],[data-ef-show],[data-ef-suggest],[data-ef-summary],[id$="-message"]:not([data-ef-made])';
const CONTROLS = 'input,select,textarea';

interface Snapshot {
  /** A digest of the form as it was first drawn. A snapshot fits no other. */
  drawn: number;
  parts: string[];
  values: (string | boolean | string[] | null)[];
}

const firstDrawn = new WeakMap<Element, { parts: string[]; drawn: number; marks: Map<Element, string[]> }>();
const edited = new WeakSet<Element>();

const partsOf = (form: Element): HTMLElement[] =>
  all(form, PARTS).filter((part) => !part.parentElement?.closest(PARTS));
const ourForms = (): HTMLFormElement[] =>
  all<HTMLFormElement>(document, 'form').filter((form) => form.querySelector(OURS));
const markupOf = (form: Element): string[] => partsOf(form).map(({ outerHTML }) => outerHTML);

/** The hidden label of a pick stands beside its part, and changes with it. */
const labelNotes = (form: Element): Control[] => all<Control>(form, '[data-ef-suggest]~[name$=".$shown"]');

function digestOf(text: string): number {
  let sum = 0;
  for (let at = 0; at < text.length; at++) sum = (Math.imul(sum, 31) + text.charCodeAt(at)) | 0;
  return sum;
}

/** Call it before anything else changes a form. */
export function rememberForms(): void {
  for (const form of ourForms().filter((each) => !firstDrawn.has(each))) {
    for (const note of labelNotes(form)) {
      const part = all(form, '[data-ef-suggest]').find(
        (each) => `${each.querySelector<Control>('[type=hidden]')?.name}.$shown` === note.name,
      );
      part?.append(note);
    }
    const parts = markupOf(form);
    const marks = new Map(all(form, CONTROLS).map((each) => [each, [each.className, each.ariaInvalid ?? '']]));
    firstDrawn.set(form, { parts, marks, drawn: digestOf(parts.join() + all(form, CONTROLS).length) });
  }
}

export function noteEdit(form: Element): void {
  edited.add(form);
}

function replaceParts(form: Element, markup: string[]): boolean {
  const parts = partsOf(form);
  if (parts.length !== markup.length) return false;
  for (const [at, part] of parts.entries()) part.outerHTML = markup[at] as string;
  return true;
}

/** Puts the parts and the error marks back as they were first drawn. The browser resets the values. */
export function resetForm(form: Element): void {
  const first = firstDrawn.get(form);
  if (!first) return;
  for (const made of all(form, '[data-ef-made]')) made.remove();
  replaceParts(form, first.parts);
  for (const [control, [className = '', invalid]] of first.marks)
    Object.assign(control, { className, ariaInvalid: invalid || null });
}

function heldBy(control: Control): Snapshot['values'][number] {
  // A page that is fetched again has a token of its own.
  if (/password|file/.test(control.type) || control.name === '_csrf' || /^(cc-|one-time)/.test(control.autocomplete))
    return null;
  if (control instanceof HTMLSelectElement) return [...control.selectedOptions].map(({ value }) => value);
  return /checkbox|radio/.test(control.type) ? control.checked : control.value;
}

function put(control: Control, value: Snapshot['values'][number] | undefined): void {
  if (Array.isArray(value))
    for (const option of all<HTMLOptionElement>(control, 'option')) option.selected = value.includes(option.value);
  else if (typeof value === 'boolean') control.checked = value;
  else if (typeof value === 'string') control.value = value;
}

function storageKey(at: number): string {
  const { navigation } = window as { navigation?: { currentEntry?: { key: string } } };
  return `ef ${navigation?.currentEntry?.key ?? ''} ${location.pathname}${location.search} ${at}`;
}

/** Storage may be full or forbidden. The form then comes back as the browser alone restores it. */
function eachStored(use: (form: HTMLFormElement, key: string) => void): void {
  for (const [at, form] of ourForms().entries()) {
    try {
      if (form.autocomplete !== 'off') use(form, storageKey(at));
    } catch {}
  }
}

/** As a page is left, its history entry may already be the next one's, so the keys are taken beforehand. */
const keys = new WeakMap<Element, string>();

export function saveForms(): void {
  eachStored((form, key) => {
    if (!edited.has(form)) return;
    const values = all<Control>(form, CONTROLS).map(heldBy);
    const snapshot: Snapshot = { drawn: firstDrawn.get(form)?.drawn ?? 0, parts: markupOf(form), values };
    sessionStorage.setItem(keys.get(form) ?? key, JSON.stringify(snapshot));
  });
}

/** After Back or Forward to a page that the browser did not keep alive. */
export function restoreForms(): void {
  const [arrival] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  eachStored((form, key) => {
    const snapshot: Snapshot | null = JSON.parse(sessionStorage.getItem(key) ?? 'null');
    keys.set(form, key);
    sessionStorage.removeItem(key);
    if (arrival?.type !== 'back_forward' || !snapshot || snapshot.drawn !== firstDrawn.get(form)?.drawn) return;
    if (!replaceParts(form, snapshot.parts)) return;
    const controls = all<Control>(form, CONTROLS);
    if (controls.length === snapshot.values.length)
      for (const [at, control] of controls.entries()) put(control, snapshot.values[at]);
    edited.add(form);
  });
}
