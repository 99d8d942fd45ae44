import type { Form, Store, TablePage, TableQuery } from 'express-editorfor';
import type { Database } from '../database/open.js';
import { selectPage } from '../database/page.js';
import type { Order } from './order.js';

type Row = Record<string, unknown>;

const SELECT = `SELECT id, customer, deliver_at AS deliverAt, is_gift AS isGift, gift_message AS giftMessage,
  json_object('street', street, 'postCode', post_code, 'country', country, 'city', city) AS address,
  (SELECT json_group_array(json_object('id', id, 'product', product, 'quantity', quantity, 'unitPrice', unit_price))
    FROM (SELECT * FROM order_lines WHERE order_id = orders.id ORDER BY position)) AS lines
  FROM orders`;

const unpack = (row: Row): Row => ({
  ...row,
  customer: { id: row.customer },
  address: JSON.parse(String(row.address)),
  lines: JSON.parse(String(row.lines)),
});

export class OrderStore implements Store<Order> {
  constructor(private readonly database: Database) {}

  list(query: TableQuery<Order>): TablePage {
    const { rows, total } = selectPage(this.database, SELECT, query);
    return { rows: (rows as Row[]).map(unpack), total };
  }

  get(id: string): Row | undefined {
    const [row] = this.#rows(`${SELECT} WHERE id = ?`, id);
    const [file] = this.#rows('SELECT name, type, content FROM attachments WHERE order_id = ?', id);
    const attachment = file
      ? new File([new Uint8Array(file.content as ArrayBuffer)], String(file.name), { type: String(file.type) })
      : null;
    return row && { ...unpack(row), attachment };
  }

  async create({ model }: Form<Order>): Promise<Row> {
    return { ...model, id: await this.#save(model) };
  }

  update(_: string, { model }: Form<Order>): Promise<number> {
    return this.#save(model);
  }

  remove(id: string): void {
    for (const table of ['order_lines', 'attachments']) this.#run(`DELETE FROM ${table} WHERE order_id = ?`, id);
    this.#run('DELETE FROM orders WHERE id = ?', id);
  }

  /** Writes three tables, so call it in a transaction. Gives the id. */
  async #save(order: Order): Promise<number> {
    const { address, attachment } = order;
    const content = attachment && Buffer.from(await attachment.arrayBuffer());
    const [saved] = this.#rows(
      `INSERT INTO orders VALUES (?, 1, ?, ?, ?, ?, ?, ?, ?, ?)
       ON CONFLICT (id) DO UPDATE SET version = version + 1, customer = excluded.customer, deliver_at = excluded.deliver_at,
         is_gift = excluded.is_gift, gift_message = excluded.gift_message, street = excluded.street,
         post_code = excluded.post_code, country = excluded.country, city = excluded.city
       RETURNING id`,
      ...[
        order.id || null,
        order.customer?.id,
        order.deliverAt?.toISOString() ?? null,
        Number(order.isGift),
        order.giftMessage,
      ],
      ...[address.street, address.postCode, address.country, address.city],
    );
    const id = saved?.id as number;
    this.#run('DELETE FROM order_lines WHERE order_id = ?', id);
    for (const [position, line] of order.lines.entries()) {
      this.#run(
        'INSERT INTO order_lines VALUES (?, ?, ?, ?, ?, ?)',
        line.id || null,
        id,
        position,
        line.product,
        line.quantity,
        line.unitPrice,
      );
    }
    this.#run('DELETE FROM attachments WHERE order_id = ?', id);
    if (attachment)
      this.#run('INSERT INTO attachments VALUES (?, ?, ?, ?)', id, attachment.name, attachment.type, content);
    return id;
  }

  #rows(sql: string, ...values: unknown[]): Row[] {
    return this.database.prepare(sql).all(values) as Row[];
  }

  #run(sql: string, ...values: unknown[]): void {
    this.database.prepare(sql).run(values);
  }
}
