import type { Response } from 'express';
import type { AnyModel } from '../../metadata/fields/context.js';
import type { ModelClass } from '../../metadata/fields/field-type.js';
import type { TableOptions, TableSource } from '../../tables/query.js';
import type { TableSpec } from '../../tables/spec.js';
import { ActionResult } from '../controllers/results.js';
import { sendPage } from '../pages.js';
import { sendCsv } from './export.js';
import { tablePage } from './table-page.js';
import { TableRequest } from './table-request.js';

async function sendTable(spec: TableSpec, response: Response): Promise<void> {
  const table = await TableRequest.read(spec, response.req);
  try {
    if (table.address.wantsCsv) return await sendCsv(table, response);
    const page = await tablePage(table);
    if (page.data.table.problem) response.status(503);
    await sendPage(table.services, response, page);
  } catch (error) {
    if (!table.query.signal.aborted) throw error;
  }
}

export function tableResult(table: TableSpec): ActionResult {
  const { source } = table;
  if (!Array.isArray(source) && typeof source !== 'function')
    throw new TypeError(
      'table needs an array, or a function that gives { rows, total }. For a promise of an array, write await before it.',
    );
  const send = (response: Response): Promise<void> => sendTable(table, response);
  return new ActionResult({ kind: 'page', send, table });
}

/**
 * A page of rows that can be searched, filtered, sorted, paged and exported. Its state is in the URL.
 *
 * @example return table(Customer, customers, { columns: ['name', 'tier'], filters: ['tier'] });
 */
export function table<Model extends object>(
  type: ModelClass<Model>,
  source: TableSource<NoInfer<Model>>,
  options: TableOptions<NoInfer<Model>> = {},
): ActionResult {
  return tableResult({ type, source: source as TableSource<AnyModel>, options: options as TableOptions<AnyModel> });
}
