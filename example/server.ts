import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { createApp } from './app.js';
import { openDatabase } from './database/open.js';

const database = openDatabase(process.env.DATABASE ?? fileURLToPath(new URL('data/desk.db', import.meta.url)));
const server = createApp(database).listen(Number(process.env.PORT ?? 3000), '127.0.0.1', (error) => {
  if (error) throw error;
  console.log(`Order desk: http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
});
