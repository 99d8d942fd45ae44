import { type ActionContext, Controller, Get, Post } from 'express-editorfor';
import { Transactional } from '../database/transactional.js';
import { type Outcome, saveVersioned } from '../database/versions.js';
import { Customer, type CustomerRow } from './customer.js';
import type { CustomerStore } from './store.js';

@Controller('/customers')
export class CustomersController {
  constructor(private readonly store: CustomerStore) {}

  @Get()
  index(): CustomerRow[] {
    return this.store.list();
  }

  // There is no view for this action or for `edit`, so their pages are scaffolded.
  @Get('/new')
  blank(): Customer {
    return new Customer();
  }

  @Post('/new')
  @Transactional
  create(context: ActionContext): Outcome<Customer> {
    return this.#save(context, new Customer());
  }

  @Get('/:id')
  details({ params }: ActionContext<'id'>): Customer | undefined {
    return this.store.get(params.id);
  }

  @Get('/:id/edit')
  edit({ params }: ActionContext<'id'>): Customer | undefined {
    return this.store.get(params.id);
  }

  @Post('/:id/edit')
  @Transactional
  update(context: ActionContext<'id'>): Outcome<Customer> {
    return this.#save(context, this.store.get(context.params.id));
  }

  #save(context: ActionContext, stored: Customer | undefined): Outcome<Customer> {
    return saveVersioned(context, stored, (model) => `/customers/${this.store.save(model)}`);
  }
}
