import {
  type Dependent,
  type Form,
  foldText,
  InputError,
  type Lookup,
  type LookupItem,
  type Store,
  type TablePage,
  type TableQuery,
} from 'express-editorfor';
import type { Database } from '../database/open.js';
import { selectPage } from '../database/page.js';
import { Order } from '../orders/order.js';
import type { Customer } from './customer.js';

const SELECT = 'SELECT *, credit_limit AS creditLimit, is_external AS isExternal FROM customers';

export class CustomerStore implements Store<Customer> {
  constructor(private readonly database: Database) {}

  list(query: TableQuery<Customer>): TablePage {
    return selectPage(this.database, SELECT, query, ['instr(search_name, ?)', foldText(query.term)]);
  }

  get(id: string): object | undefined {
    return this.database.prepare(`${SELECT} WHERE id = ?`).all(id)[0] as object | undefined;
  }

  create({ model }: Form<Customer>): object {
    return { ...model, id: this.save(model) };
  }

  update(_: string, { model }: Form<Customer>): void {
    this.save(model);
  }

  dependents(id: string): Dependent[] {
    const [row] = this.database.prepare('SELECT count(*) AS count FROM orders WHERE customer = ?').all(id);
    return [{ model: Order, count: (row as { count: number }).count, effect: 'prevents', relation: 'orders' }];
  }

  remove(id: string): void {
    if (this.dependents(id).some(({ count }) => count > 0))
      throw new InputError('This customer has orders. Delete those first');
    this.database.prepare('DELETE FROM customers WHERE id = ?').run(id);
  }

  hasEmail(email: string, exceptId: number): boolean {
    return (
      this.database.prepare('SELECT 1 FROM customers WHERE email = ? AND id <> ?').all(String(email), exceptId || 0)
        .length > 0
    );
  }

  /** Inserts or updates, and gives the id. */
  save(customer: Customer): number {
    const { id, name, email, phone, country, city, tier, creditLimit, notes } = customer;
    const since = customer.since?.toISOString().slice(0, 10) ?? null;
    const flags = [Number(customer.newsletter), Number(customer.isExternal)];
    const [row] = this.database
      .prepare(
        `INSERT INTO customers VALUES (?, 1, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
         ON CONFLICT (id) DO UPDATE SET version = version + 1, name = excluded.name, search_name = excluded.search_name,
           email = excluded.email, phone = excluded.phone, country = excluded.country, city = excluded.city,
           tier = excluded.tier, since = excluded.since, credit_limit = excluded.credit_limit,
           newsletter = excluded.newsletter, is_external = excluded.is_external, notes = excluded.notes
         RETURNING id`,
      )
      .all([id || null, name, foldText(name), email, phone, country, city, tier, since, creditLimit, ...flags, notes]);
    return (row as { id: number }).id;
  }
}

export function customerLookup(database: Database): Lookup {
  const select = 'SELECT id AS value, name AS label FROM customers';
  const withEntity = (row: unknown): LookupItem => {
    const { value, label } = row as LookupItem;
    return { value, label, entity: { id: value } };
  };
  return {
    search: ({ term, limit, offset }) =>
      database
        .prepare(`${select} WHERE instr(search_name, ?) ORDER BY search_name LIMIT ? OFFSET ?`)
        .all(foldText(term), limit, offset)
        .map(withEntity),
    resolve: (values) =>
      database
        .prepare(`${select} WHERE id IN (SELECT value FROM json_each(?))`)
        .all(JSON.stringify(values.map(Number)))
        .map(withEntity),
  };
}
