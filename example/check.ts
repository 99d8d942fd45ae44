// What `express-editorfor check` reads: the forms, and the models. It starts no server and stores nothing.
import Libsql from 'libsql';
import { createDeskForms } from './forms.js';
import { PAGES } from './gallery/pages.js';

export const forms = createDeskForms(new Libsql(':memory:'));
export const galleryModels = PAGES.map(({ create }) => create().constructor);
export { Customer } from './customers/customer.js';
export { SignIn, SignUp } from './gallery/two-forms.js';
export { Order } from './orders/order.js';
export { City } from './places/controller.js';
export { Application } from './sign-up/application.js';
