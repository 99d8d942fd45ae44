import { fileURLToPath } from 'node:url';
import { createForms, type Forms, listLookup } from 'express-editorfor';
import { CustomerStore, customerLookup } from './customers/store.js';
import type { Database } from './database/open.js';
import { tenantLabels } from './gallery/models/conventions.js';
import { isUserNameFree } from './gallery/models/remote.js';
import { languageOf, translate } from './language/choose.js';
import { cityLookup } from './places/cities.js';
import { countries } from './places/countries.js';

export function createDeskForms(database: Database, secret?: string | string[]): Forms {
  const customers = new CustomerStore(database);
  return createForms({
    views: fileURLToPath(new URL('views', import.meta.url)),
    secret,
    theme: process.env.THEME,
    stylesheets: process.env.THEME === 'bootstrap5' ? ['/bootstrap/bootstrap.min.css', '/desk.css'] : ['/desk.css'],
    locale: languageOf,
    timeZone: process.env.TIME_ZONE ?? 'Europe/Zurich',
    translate,
    lookups: {
      countries,
      cities: cityLookup(database),
      customers: customerLookup(database),
      skills: listLookup(['Accounting', 'Design', 'Logistics', 'Marketing', 'Sales', 'Support', 'TypeScript']),
    },
    checks: {
      emailIsFree: (email: string, { values }) => !customers.hasEmail(email, Number(values.id)),
      isUserNameFree,
    },
    conventions: [tenantLabels],
  });
}
