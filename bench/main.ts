import { cpus } from 'node:os';
import { benchBind } from './bind.js';
import { benchExport } from './export.js';
import { benchHeap } from './heap.js';
import { benchHttp } from './http.js';
import { benchLookup } from './lookup.js';
import { benchMerge } from './merge.js';
import { benchRelated } from './related.js';
import { benchRender } from './render.js';
import { benchRows } from './rows.js';
import { benchStartUp } from './start-up.js';
import { benchTables } from './tables.js';
import { benchUploads } from './uploads.js';

const PARTS = {
  render: benchRender,
  bind: benchBind,
  http: benchHttp,
  rows: benchRows,
  lookup: benchLookup,
  heap: benchHeap,
  merge: benchMerge,
  uploads: benchUploads,
  tables: benchTables,
  related: benchRelated,
  export: benchExport,
  start: benchStartUp,
};
const wanted = process.argv.slice(2);
const unknown = wanted.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) throw new Error(`There is no part "${unknown}". Name any of: ${Object.keys(PARTS).join(', ')}.`);

console.log(`Node ${process.version} on ${cpus().length} cores of ${cpus()[0]?.model}`);
for (const [name, run] of Object.entries(PARTS)) if (wanted.length === 0 || wanted.includes(name)) await run();
