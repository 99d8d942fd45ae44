import { type ActionContext, Controller, crud, defineModel, Field, Scaffold } from 'express-editorfor';
import { Transactional } from '../database/transactional.js';
import { Order } from '../orders/order.js';
import { Customer } from './customer.js';

// Declared here, so that the two models need not import each other.
defineModel(Customer, { orders: [Field([() => Order]), Scaffold({ edit: false, display: false })] });

@Controller('/customers')
export class CustomersController extends crud(Customer, {
  columns: ['name', 'country', 'tier', 'since', 'creditLimit'],
  filters: ['country', 'tier', 'since'],
  sort: 'name',
  csv: true,
  related: ['orders'],
}) {
  // Reading, merging and writing in one transaction leaves no gap for someone else's save.
  @Transactional
  override update(context: ActionContext<'id'>) {
    return super.update(context);
  }
}
