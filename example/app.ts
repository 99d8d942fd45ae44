import { fileURLToPath } from 'node:url';
import express, { type Express } from 'express';
import { CustomersController } from './customers/controller.js';
import { CustomerStore } from './customers/store.js';
import { type Database, storedSecret } from './database/open.js';
import { createDeskForms } from './forms.js';
import { GalleryController } from './gallery/controller.js';
import { TwoFormsController } from './gallery/two-forms.js';
import { HomeController } from './home.js';
import { chooseLanguage } from './language/choose.js';
import { OrdersController } from './orders/controller.js';
import { OrderStore } from './orders/store.js';
import { CitiesController } from './places/controller.js';
import { SignUpController } from './sign-up/controller.js';

// Bootstrap draws its ticks and arrows from data: URLs.
const POLICY = process.env.THEME === 'bootstrap5' ? "default-src 'self'; img-src 'self' data:" : "default-src 'self'";

export function createApp(database: Database): Express {
  const forms = createDeskForms(database, [process.env.SECRET || [], storedSecret(database)].flat());
  const app = express().disable('x-powered-by');
  app.locals.database = database;
  app.use((_request, response, next) => {
    response.set('Content-Security-Policy', POLICY);
    next();
  });
  app.use(express.static(fileURLToPath(new URL('public', import.meta.url))));
  app.use(
    '/bootstrap',
    express.static(fileURLToPath(new URL('dist/css', import.meta.resolve('bootstrap/package.json')))),
  );
  app.use(chooseLanguage);
  app.use(
    forms.router(
      new HomeController(),
      new CustomersController(new CustomerStore(database)),
      new OrdersController(new OrderStore(database)),
      new CitiesController(database),
      new SignUpController(forms, database),
      new TwoFormsController(forms),
      new GalleryController(database),
    ),
  );
  return app;
}
