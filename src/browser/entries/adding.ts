import { all, announceChange, type Control, create, once } from '../dom.js';
import { provide } from '../features.js';

// Opens a related record's form in a dialog, and picks the record that it saves.

function pick(control: HTMLElement, value: string, label: string): void {
  const combo = control.closest('[data-ef-suggest]');
  if (combo) return void combo.dispatchEvent(new CustomEvent('ef-pick', { detail: { value, label } }));
  if (control instanceof HTMLSelectElement) control.add(new Option(label, value, false, true));
  else {
    const id = `${control.id}-added-${all(control, 'input').length}`;
    const type = control.hasAttribute('data-ef-many') ? 'checkbox' : 'radio';
    const box = create('input', {
      type,
      id,
      value,
      name: control.dataset.efName as string,
      class: all(control, `[type=${type}]`)[0]?.className ?? '',
    });
    control.append(create('div', { class: 'ef-check' }, box, create('label', { for: id }, label)));
    (box as Control).checked = true;
  }
  announceChange(control);
}

function openDialog(link: HTMLAnchorElement): void {
  const title = link.getAttribute('aria-label') as string;
  const frame = create('iframe', { src: link.href, title }) as HTMLIFrameElement;
  const cancel = create('button', { type: 'button', 'aria-label': link.dataset.efClose as string }, '×');
  const dialog = create('dialog', { class: 'ef-dialog', 'aria-label': title }, cancel, frame) as HTMLDialogElement;
  cancel.addEventListener('click', () => dialog.close());
  dialog.addEventListener('close', () => dialog.remove());
  frame.addEventListener('load', () => {
    const page = frame.contentDocument;
    page?.documentElement.classList.add('ef-framed');
    const saved = new URLSearchParams(page?.location.hash.slice(1));
    const control = document.getElementById(link.dataset.efAdd as string);
    if (page && !saved.has('value')) return;
    dialog.close();
    // A site that refuses frames gets the other tab, at the next press.
    if (!page) link.removeAttribute('data-ef-add');
    if (!page) window.open(link.href);
    else if (control) pick(control, saved.get('value') as string, saved.get('label') ?? '');
  });
  document.body.append(dialog);
  dialog.showModal();
}

provide({
  enhance: () =>
    once('[data-ef-add]', (link) =>
      link.addEventListener('click', (event) => {
        if (event.ctrlKey || event.metaKey || event.shiftKey || !link.dataset.efAdd) return;
        event.preventDefault();
        openDialog(link as HTMLAnchorElement);
      }),
    ),
});
