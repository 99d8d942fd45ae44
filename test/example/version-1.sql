-- A database as schema version 1 stored it. Every later release must open it, so never edit it.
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
INSERT INTO cities VALUES (0, 2657896, 'Zürich', 'CH');
INSERT INTO city_search (rowid, name, country) VALUES (0, 'zurich', 'CH');
INSERT INTO customers VALUES (1, 3, 'Café Müller', 'cafe muller', 'cafe@example.com', '+41 44 000 00 01', 'CH', 2657896, 'silver', '2020-02-29', 99.95, 1, 0, 'A note');
INSERT INTO orders VALUES (1, 2, 1, '2027-01-02T03:04:05.678Z', 1, 'Enjoy', 'Weg 1', '8001', 'CH', 2657896);
INSERT INTO order_lines VALUES (4, 1, 0, 'Beans', 3, 1.5);
INSERT INTO attachments VALUES (1, 'a.txt', 'text/plain', x'6869');
PRAGMA user_version = 1;
