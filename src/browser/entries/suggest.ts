import { followChoices } from '../choices.js';
import { all, once } from '../dom.js';
import { provide } from '../features.js';
import { Combobox, comboboxes } from '../suggest/combobox.js';

provide({
  enhance: () => once('[data-ef-suggest]', (root) => new Combobox(root)),
  follow(scope, { type }) {
    for (const root of all(scope, '[data-ef-suggest]')) comboboxes.get(root)?.followParents();
    if (type === 'change') followChoices(scope);
  },
});
