// Asks before a page is left with entries in a form that has `warnUnsaved`.

const mark = (state: string) => (event: Event) => {
  if (!event.defaultPrevented || state === 'edited')
    (event.target as Element).closest?.('[data-ef-warn]')?.setAttribute('data-ef-warn', state);
};

addEventListener('input', mark('edited'));
addEventListener('change', mark('edited'));
addEventListener('submit', mark('saved'));
addEventListener('beforeunload', (event) => document.querySelector('[data-ef-warn=edited]') && event.preventDefault());

export {};
