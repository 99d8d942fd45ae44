import type { Response } from 'express';
import { TimeoutError, withDeadline } from '../../deadline.js';
import type { AnyModel } from '../../metadata/fields/context.js';
import { helperFor } from '../../rendering/helpers/html.js';
import type { TemplateSet } from '../../rendering/templates/store.js';
import type { TablePage, TableQuery } from '../../tables/query.js';
import { columnViews, pagerView, type TableView } from '../../tables/view.js';
import { rowLinker } from '../controllers/respond.js';
import { fragmentFor } from '../fragments.js';
import { openPage, type PageRequest } from '../pages.js';
import type { TableRequest } from './table-request.js';

/** Undefined where a search has passed `timeout`. The whole list has no limit, since nothing would get the person past it. */
async function fetchInTime(table: TableRequest, query: TableQuery): Promise<TablePage | undefined> {
  if (!table.address.isNarrowed) return table.fetch(query);
  try {
    return await withDeadline(
      'A search',
      table.services.settings.timeout,
      ({ signal }) => table.fetch({ ...query, signal }),
      query.signal,
    );
  } catch (error) {
    if (!(error instanceof TimeoutError)) throw error;
    table.environment.report(error);
    return undefined;
  }
}

function linksOf(
  { spec, services, action, request, environment }: TableRequest,
  rows: object[],
): Promise<TableView['links']> {
  const { linkOf = rowLinker(services, action, request.res as Response), options } = spec;
  const { actions = [] } = options;
  const labels = actions.map(({ label }) => environment.translate?.(label) ?? label);
  const links = async (row: object): Promise<TableView['links'][number]> => {
    const hrefs =
      actions.length > 0 ? await Promise.all(actions.map((each) => each.href(row as AnyModel, request))) : [];
    return {
      href: await linkOf(row),
      actions: hrefs.flatMap((href, at) => (href ? { href, label: labels[at] as string } : [])),
    };
  };
  return Promise.all(rows.map(links));
}

async function formView(table: TableRequest, templates: TemplateSet): Promise<TableView['form']> {
  const { services, address, form, pageRequest, definition } = table;
  if (definition.search.length === 0 && !form) return undefined;
  const idPrefix = fragmentFor(pageRequest.res as Response, undefined, services.settings.fragments)?.idPrefix;
  const { path, prefix, anchor } = address.place;
  const all = table.filters.map(({ name, kind }) => ({
    name,
    isRange: kind === 'range' || kind === 'days',
    isMore: kind !== 'value' && kind !== 'range',
  }));
  return {
    action: path + anchor,
    kept: address.kept,
    term: definition.search.length > 0 ? address.term : undefined,
    searchId: `${idPrefix ?? ''}${prefix}ef-search`,
    searchName: `${prefix}q`,
    filters: all.filter(({ isMore }) => !isMore),
    more: all.filter(({ isMore }) => isMore),
    isFiltered: address.isFiltered || form?.isValid === false,
    hasMore: all.some(({ name, isMore }) => isMore && (address.has(name) || !form?.isValid)),
    html: form && helperFor(await openPage(services, pageRequest, form, templates, { idPrefix })),
  };
}

/** Fetches one page of rows, and gives all that its view needs. */
export async function tablePage(
  request: TableRequest,
): Promise<PageRequest & { subject: object[]; data: { title: string; table: TableView } }> {
  const { address, query, definition, environment, action } = request;
  const { pageSize } = definition;
  let found = await fetchInTime(request, query);
  const page = Math.max(1, Math.min(address.page, Math.ceil((found?.total ?? 0) / pageSize)));
  if (found && page < address.page && found.total > 0)
    found = await fetchInTime(request, { ...query, offset: (page - 1) * pageSize });
  const { rows = [], total = 0 } = found ?? {};
  const subject = request.toModels(rows);
  const templates = request.services.renderer.templates(action.folder);
  const table: TableView = {
    columns: columnViews(definition, address, environment),
    links: await linksOf(request, subject),
    create: request.spec.create,
    csv: definition.hasCsv && total > 0 ? address.with({ format: 'csv' }) : undefined,
    form: await formView(request, templates),
    clear: address.isNarrowed || request.form?.isValid === false ? address.cleared : undefined,
    problem: found ? undefined : environment.message('searchStopped'),
    ...pagerView(
      address,
      { page, shown: rows.length, total, pageSize, limit: query.countUpTo ?? Infinity },
      environment,
    ),
  };
  const own = `${action.folder}/${action.name}`;
  const view = templates.all(own).length > 0 ? own : 'Pages/List';
  return { view, subject, templates, columns: query.columns, data: { title: request.title, table } };
}
