/** htmx 2 drops an answer with an error's status, and that is how a form comes back with its messages. */
export function showFragments(): void {
  addEventListener('htmx:beforeSwap', (event) => {
    const { detail } = event as CustomEvent<{ xhr?: XMLHttpRequest }>;
    if (detail.xhr?.getResponseHeader('Editorfor-Fragment'))
      Object.assign(detail, { shouldSwap: true, isError: false });
  });
}

/** A browser heeds `autofocus` only while a page loads. */
export function focusArrived(node: Node): void {
  (node as Element).querySelector?.<HTMLElement>('[data-ef-summary][autofocus]')?.focus();
}
