import type { Database } from '../database/open.js';
import { Address, Line, Order, OrderRow } from './order.js';

type Row = Record<string, unknown>;

const toDate = (text: unknown): Date | null => (typeof text === 'string' ? new Date(text) : null);

export class OrderStore {
  constructor(private readonly database: Database) {}

  list(): OrderRow[] {
    const total = 'SELECT sum(quantity * unit_price) FROM order_lines WHERE order_id = orders.id';
    return this.#rows(
      `SELECT id, customer, deliver_at AS deliverAt, (${total}) AS total FROM orders ORDER BY id DESC`,
    ).map((row) => Object.assign(new OrderRow(), row, { deliverAt: toDate(row.deliverAt) }));
  }

  get(id: string): Order | undefined {
    const [row] = this.#rows('SELECT * FROM orders WHERE id = ?', id);
    if (!row) return undefined;
    const lines = this.#rows(
      'SELECT id, product, quantity, unit_price AS unitPrice FROM order_lines WHERE order_id = ? ORDER BY position',
      id,
    );
    const [file] = this.#rows('SELECT name, type, content FROM attachments WHERE order_id = ?', id);
    return Object.assign(new Order(), {
      id: row.id,
      version: row.version,
      customer: row.customer,
      deliverAt: toDate(row.deliver_at),
      isGift: row.is_gift === 1,
      giftMessage: row.gift_message,
      address: Object.assign(new Address(), {
        street: row.street,
        postCode: row.post_code,
        country: row.country,
        city: row.city,
      }),
      lines: lines.map((line) => Object.assign(new Line(), line)),
      attachment: file
        ? new File([new Uint8Array(file.content as ArrayBuffer)], String(file.name), { type: String(file.type) })
        : null,
    });
  }

  /** Writes three tables, so call it in a transaction. Gives the id. */
  async save(order: Order): Promise<number> {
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
        order.customer,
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
