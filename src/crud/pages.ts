import { listTitle } from '../http/controllers/respond.js';
import { ActionResult } from '../http/controllers/results.js';
import { tableResult } from '../http/tables/table.js';
import type { AnyModel } from '../metadata/fields/context.js';
import type { HtmlHelper } from '../rendering/helpers/html-helper.js';
import type { TemplateField } from '../rendering/helpers/template-field.js';
import { defineTable, offeredTable, type TableDefinition } from '../tables/definition.js';
import type { RowAction } from '../tables/query.js';
import type { CrudRequest } from './request.js';

/** A row is called by its first column, or as "Order 12" where that is a number. */
function nameOf(html: HtmlHelper<AnyModel>, field: TemplateField, { columns: [first] }: TableDefinition): string {
  const cell = first && field.child(first.name);
  const text = cell ? html.displayTextFor(cell) : '';
  return text && !first?.numberStyle ? text : `${html.displayNameFor()} ${text}`.trim();
}

export async function listPage(crud: CrudRequest): Promise<ActionResult> {
  const { owner, request, environment, definition } = crud;
  const { type, options } = crud.setup;
  const actions: RowAction<AnyModel>[] = [
    ...(options.actions ?? []),
    { label: environment.message('edit'), href: (row) => crud.link('edit', row) },
    { label: environment.message('delete'), href: (row) => crud.link('confirm', row) },
  ];
  return tableResult(
    type,
    (query) => owner.store.list(query, request),
    { ...options, actions },
    {
      create: await crud.link('blank'),
      linkOf: (row) => crud.link('details', row as AnyModel),
      canQuery: definition.canQuery,
      areRowsJudged: crud.setup.hasCan(owner),
      batchesOf: (query) => owner.store.listInBatches?.(query, request),
    },
  );
}

/** The application's view of one of these names, else the built-in page. */
export async function recordPage(
  crud: CrudRequest,
  names: string[],
  builtIn: string,
  row: AnyModel | undefined,
  more: object = {},
): Promise<ActionResult> {
  const { folder } = crud.action;
  const templates = crud.services.renderer.templates(folder);
  const name = names.map((each) => `${folder}/${each}`).find((each) => templates.all(each).length > 0) ?? builtIn;
  const { title, columns } = crud.setup.options;
  const record = {
    error: undefined,
    isNew: !row,
    nameOf: (html: HtmlHelper<AnyModel>, field: TemplateField) =>
      nameOf(
        html,
        field,
        offeredTable(defineTable(crud.definition.model, { columns }), crud.definition.model, crud.environment),
      ),
    listTitle: listTitle(crud.environment, crud.action, title),
    list: await crud.link('index'),
    details: row && (await crud.link('details', row)),
    edit: row && (await crud.link('edit', row)),
    confirm: row && (await crud.link('confirm', row)),
    ...more,
  };
  return new ActionResult({
    kind: 'view',
    name,
    model: row ?? crud.setup.type,
    data: { record },
    merges: row !== undefined,
  });
}
