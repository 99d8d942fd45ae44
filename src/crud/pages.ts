import { listTitle } from '../http/controllers/respond.js';
import { ActionResult } from '../http/controllers/results.js';
import { tableResult } from '../http/tables/table.js';
import type { AnyModel } from '../metadata/fields/context.js';
import type { RowAction } from '../tables/query.js';
import { PICKING, parameterOf, returnAddress } from './addresses.js';
import { modelName, recordName } from './names.js';
import { entriesIn } from './prefill.js';
import type { CrudRequest } from './request.js';

export async function listPage(crud: CrudRequest): Promise<ActionResult> {
  const { owner, request, environment, definition, setup } = crud;
  const actions: RowAction<AnyModel>[] = [
    ...(definition.table.actions ?? []),
    { label: environment.message('edit'), href: (row) => crud.link('edit', row) },
    { label: environment.message('delete'), href: (row) => crud.link('confirm', row) },
  ];
  return tableResult({
    type: setup.type,
    source: (query) => owner.store.list(query, request),
    options: { ...definition.table, actions },
    create: await crud.link('blank'),
    linkOf: (row) => crud.link('details', row as AnyModel),
    canQuery: definition.examined?.canQuery,
    areRowsJudged: setup.hasCan(owner),
    unloaded: definition.unloaded,
    batchesOf: (query) => owner.store.listInBatches?.(query, request),
  });
}

/** "Add order", where the language writes a noun in lower case and the name is no abbreviation. */
function inSentence(name: string, { environment }: CrudRequest): string {
  const { locale } = environment.context;
  return /^de\b/.test(locale) || !/^\p{Lu}[^\p{Lu}]*$/u.test(name) ? name : name.toLocaleLowerCase(locale);
}

/** The application's view of one of these names, else the built-in page. Without a row, `model` is what a new form starts from. */
export async function recordPage(
  crud: CrudRequest,
  names: string[],
  builtIn: string,
  row: AnyModel | undefined,
  { model = row, ...more }: { model?: object; [name: string]: unknown } = {},
): Promise<ActionResult> {
  const { folder } = crud.action;
  const templates = crud.services.renderer.templates(folder);
  const name = names.map((each) => `${folder}/${each}`).find((each) => templates.all(each).length > 0) ?? builtIn;
  const own = row ? await recordName(crud, row) : inSentence(modelName(crud), crud);
  const record = {
    error: undefined,
    isNew: !row,
    name: own,
    nameOf: () => own,
    back: returnAddress(crud),
    isPicking: parameterOf(crud, PICKING) !== undefined,
    listTitle: listTitle(crud.environment, crud.action, crud.definition.table.title),
    list: await crud.link('index'),
    details: row && (await crud.link('details', row)),
    edit: row && (await crud.link('edit', row)),
    confirm: row && (await crud.link('confirm', row)),
    related: [],
    dependents: [],
    ...more,
  };
  const { fields } = crud.definition;
  return new ActionResult({
    kind: 'view',
    name,
    model: model ?? crud.setup.type,
    data: { record },
    merges: row !== undefined,
    fields,
    carried: model && !row ? entriesIn(model as AnyModel, crud) : undefined,
  });
}
