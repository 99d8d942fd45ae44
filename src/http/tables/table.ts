import type { Response } from 'express';
import type { AnyModel } from '../../metadata/fields/context.js';
import type { ModelClass } from '../../metadata/fields/field-type.js';
import type { TableOptions, TableSource } from '../../tables/query.js';
import { ActionResult } from '../controllers/results.js';
import { type TableExtras, TableRequest } from './table-request.js';

export function tableResult(
  type: ModelClass,
  source: TableSource<AnyModel>,
  options: TableOptions<AnyModel>,
  extras: TableExtras = {},
): ActionResult {
  if (!Array.isArray(source) && typeof source !== 'function')
    throw new TypeError(
      'table needs an array, or a function that gives { rows, total }. For a promise of an array, write await before it.',
    );
  const send = (response: Response): Promise<void> => new TableRequest(response, type, source, options, extras).send();
  return new ActionResult({ kind: 'page', send });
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
  return tableResult(type, source as TableSource<AnyModel>, options as TableOptions<AnyModel>);
}
