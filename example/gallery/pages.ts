import { Profile } from './models/auto-complete.js';
import { Transfer } from './models/binder.js';
import { Invoice } from './models/conditions.js';
import { Visit } from './models/conventions.js';
import { Editors } from './models/editors.js';
import { Ticket } from './models/look.js';
import { Rack } from './models/one-of.js';
import { Review } from './models/own-decorator.js';
import { Questionnaire } from './models/questionnaire.js';
import { Contract } from './models/read-only-if.js';
import { Registration } from './models/remote.js';
import { Restaurant } from './models/rows.js';
import { Booking } from './models/schema.js';
import { ProductOffer } from './models/shared.js';
import { Parcel } from './models/when.js';

export interface GalleryPage {
  /** Its address, and the name of its file in `models/`. */
  slug: string;
  title: string;
  create(): object;
  /** Queries to try it with. */
  tries: string[];
}

const page = (slug: string, title: string, Model: new () => object, ...tries: string[]): GalleryPage => ({
  slug,
  title,
  tries,
  create: () => new Model(),
});

export const PAGES = [
  page('editors', 'Every editor', Editors),
  page('auto-complete', 'Autocomplete', Profile),
  page('rows', 'Lists, dictionaries and grids', Restaurant),
  page('one-of', 'Subtypes', Rack),
  page('read-only-if', 'ReadOnlyIf', Contract),
  page('conditions', 'ShowIf, RequiredIf and DisplayIf', Invoice),
  page('when', 'When', Parcel),
  page('questionnaire', 'Questions chosen per request', Questionnaire, 'questions=2', 'questions=1,2,3'),
  page('own-decorator', 'A decorator of your own', Review),
  page('conventions', 'Labels per tenant', Visit, 'tenant=clinic', 'tenant=school'),
  page('shared', 'Shared annotations', ProductOffer),
  page('look', 'Groups, order and hidden fields', Ticket),
  page('remote', 'Remote checks and chains', Registration),
  page('schema', 'Schemas and validate()', Booking),
  page('binder', 'Value types of your own', Transfer),
];
