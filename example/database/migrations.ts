import { randomBytes } from 'node:crypto';
import type Libsql from 'libsql';
import { seedCities, seedSamples } from './seed.js';

/** Each step raises the schema version by one. Never change a released step: add another. */
export const MIGRATIONS: ((database: Libsql.Database) => void)[] = [
  (database) => {
    database.exec(`
      -- A city's rank is its place by population, so that rowid order is largest first.
      CREATE TABLE cities (rank INTEGER PRIMARY KEY, id INTEGER NOT NULL UNIQUE, label TEXT NOT NULL, country TEXT NOT NULL);
      CREATE VIRTUAL TABLE city_search USING fts5(name, country, content = '', prefix = '1 2 3');
      CREATE TABLE customers (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        version INTEGER NOT NULL,
        name TEXT NOT NULL,
        search_name TEXT NOT NULL,
        email TEXT NOT NULL COLLATE NOCASE UNIQUE,
        phone TEXT NOT NULL,
        country TEXT NOT NULL,
        city INTEGER REFERENCES cities (id),
        tier TEXT NOT NULL,
        since TEXT,
        credit_limit REAL,
        newsletter INTEGER NOT NULL,
        is_external INTEGER NOT NULL,
        notes TEXT NOT NULL
      );
      CREATE TABLE orders (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        version INTEGER NOT NULL,
        customer INTEGER NOT NULL REFERENCES customers (id),
        deliver_at TEXT,
        is_gift INTEGER NOT NULL,
        gift_message TEXT NOT NULL,
        street TEXT NOT NULL,
        post_code TEXT NOT NULL,
        country TEXT NOT NULL,
        city INTEGER NOT NULL REFERENCES cities (id)
      );
      CREATE TABLE order_lines (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        order_id INTEGER NOT NULL REFERENCES orders (id),
        position INTEGER NOT NULL,
        product TEXT NOT NULL,
        quantity INTEGER NOT NULL,
        unit_price REAL NOT NULL
      );
      CREATE INDEX order_lines_by_order ON order_lines (order_id, position);
      CREATE TABLE attachments (
        order_id INTEGER PRIMARY KEY REFERENCES orders (id), name TEXT NOT NULL, type TEXT NOT NULL, content BLOB NOT NULL
      );
      CREATE TABLE labels (tenant TEXT NOT NULL, field TEXT NOT NULL, label TEXT NOT NULL, PRIMARY KEY (tenant, field));
    `);
    seedCities(database);
    seedSamples(database);
  },
  (database) => {
    database.exec(`
      CREATE INDEX cities_by_label ON cities (label COLLATE NOCASE, id COLLATE NOCASE);
      CREATE INDEX cities_by_country ON cities (country COLLATE NOCASE, id COLLATE NOCASE);
      CREATE INDEX cities_by_place ON cities ((rank + 1) COLLATE NOCASE, id COLLATE NOCASE);
      CREATE TABLE drafts (id TEXT PRIMARY KEY, sealed TEXT NOT NULL);
      -- Drafts outlive the process, so the secret that seals them must too.
      CREATE TABLE secrets (secret TEXT NOT NULL);
    `);
    database.prepare('INSERT INTO secrets VALUES (?)').run(randomBytes(32).toString('hex'));
  },
];
