import { fileURLToPath } from 'node:url';
import { createForms, listLookup } from 'express-editorfor';

// `express-editorfor check forms.mts` checks the models that are exported here.
export { Contact } from './contact.mjs';

export const forms = createForms({
  views: fileURLToPath(new URL('views', import.meta.url)),
  secret: process.env.SECRET,
  lookups: {
    countries: listLookup([
      { value: 'ES', label: 'Spain' },
      { value: 'SE', label: 'Sweden' },
      { value: 'CH', label: 'Switzerland' },
    ]),
  },
});
