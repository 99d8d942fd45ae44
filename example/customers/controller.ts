import { type ActionContext, Controller, crud } from 'express-editorfor';
import { Transactional } from '../database/transactional.js';
import { Customer } from './customer.js';

@Controller('/customers')
export class CustomersController extends crud(Customer, {
  columns: ['name', 'country', 'tier', 'since', 'creditLimit'],
  filters: ['country', 'tier', 'since'],
  sort: 'name',
  csv: true,
}) {
  // Reading, merging and writing in one transaction leaves no gap for someone else's save.
  @Transactional
  override update(context: ActionContext<'id'>) {
    return super.update(context);
  }
}
