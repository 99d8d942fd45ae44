import { type Control, once } from '../dom.js';
import { provide } from '../features.js';
import { enhanceOneOf, switchSubtype } from '../one-of.js';
import { onDragStart, onRowButton } from '../rows.js';

addEventListener('pointerdown', onDragStart);
// Both come before the listeners of the first file, which then see the page as it has become.
addEventListener(
  'change',
  ({ target }) => (target as Element).matches?.('select[name$=".$type"]') && switchSubtype(target as Control),
  true,
);
addEventListener(
  'click',
  (event) => {
    const button = (event.target as Element).closest?.<HTMLButtonElement>('[data-ef-command]');
    if (button) onRowButton(button, event);
  },
  true,
);
provide({ enhance: () => once('[data-ef-one-of]', enhanceOneOf) });
