import { foldText, type Lookup, type LookupItem } from 'express-editorfor';
import type { Database } from '../database/open.js';
import { Customer, CustomerRow } from './customer.js';

type Stored = Omit<Customer, 'since' | 'newsletter' | 'isExternal'> & {
  since: string | null;
  newsletter: number;
  isExternal: number;
};

const SELECT = `SELECT id, version, name, email, phone, country, city, tier, since, credit_limit AS creditLimit, newsletter,
  is_external AS isExternal, notes FROM customers`;

function fill<Model extends object>(model: Model, row: Stored): Model {
  const since = row.since === null ? null : new Date(row.since);
  return Object.assign(model, row, { since, newsletter: row.newsletter === 1, isExternal: row.isExternal === 1 });
}

export class CustomerStore {
  constructor(private readonly database: Database) {}

  list(): CustomerRow[] {
    return (this.database.prepare(`${SELECT} ORDER BY search_name`).all() as Stored[]).map((row) =>
      fill(new CustomerRow(), row),
    );
  }

  get(id: string): Customer | undefined {
    const [row] = this.database.prepare(`${SELECT} WHERE id = ?`).all(id) as Stored[];
    return row && fill(new Customer(), row);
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
  return {
    search: ({ term, limit, offset }) =>
      database
        .prepare(`${select} WHERE instr(search_name, ?) ORDER BY search_name LIMIT ? OFFSET ?`)
        .all(foldText(term), limit, offset) as LookupItem[],
    resolve: (values) =>
      database
        .prepare(`${select} WHERE id IN (SELECT value FROM json_each(?))`)
        .all(JSON.stringify(values.map(Number))) as LookupItem[],
  };
}
