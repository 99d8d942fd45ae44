import type { Action } from '../http/controllers/action.js';
import { consult } from '../http/controllers/consult.js';
import { ActionResult } from '../http/controllers/results.js';
import { renderPage } from '../http/pages.js';
import { tablePage } from '../http/tables/table-page.js';
import { TableRequest } from '../http/tables/table-request.js';
import type { Registry } from '../metadata/compile/registry.js';
import type { AnyModel } from '../metadata/fields/context.js';
import { textOf } from '../metadata/instances/environment.js';
import { ModelError } from '../metadata/model-error.js';
import { isEditable, variantFor } from '../offer/fields.js';
import { seenField, seenInRows } from '../offer/seen.js';
import { SafeHtml } from '../rendering/markup/safe-html.js';
import type { TableSpec } from '../tables/spec.js';
import { toWords } from '../text/text.js';
import { RETURN, withParameters } from './addresses.js';
import type { CrudDefinition, RelatedList } from './definition.js';
import { type CrudOwner, type CrudRequest, type CrudSetup, listActionFor, setups } from './request.js';

// A related list is the related model's own list, as its controller gives it to this person, narrowed to one record.

export const anchorOf = (name: string): string => `related-${name}`;

/** Throws unless each related list has a `crud` in the same router whose store can narrow it. */
export function assertRelated(
  { model, related, examined }: CrudDefinition,
  models: Registry,
  actions: readonly Action[],
): void {
  for (const { name, type, inverse, links } of related) {
    const controller = listActionFor(type, actions)?.instance as CrudOwner | undefined;
    const where = `${model.type.name}.${name} is related`;
    if (!controller) throw new ModelError(`${where}, so the same router needs a crud(${type.name}) to list it.`);
    const other = (setups.get(controller) as CrudSetup).definitionFor(controller, models);
    const isOfOneKind =
      examined !== undefined && other.examined?.kind === examined.kind && other.examined.canQuery !== undefined;
    if (links ? !isOfOneKind : !isOfOneKind && !other.model.find(inverse ?? ''))
      throw new ModelError(
        `${where}, but the store of ${type.name} cannot find its rows. ${links ? 'A many-to-many needs the same built-in store on both sides, with its own list.' : `Give ${type.name} a field that picks a ${model.type.name}.`}`,
      );
  }
}

/** A related list as one request may have it. */
export interface OpenList {
  readonly list: RelatedList;
  readonly title: string;
  readonly spec: TableSpec;
  /** The related `crud`. */
  readonly other: CrudRequest;
}

/** Undefined where the record hides the field, or the person may not list those records. */
export async function openList(crud: CrudRequest, list: RelatedList, row: AnyModel): Promise<OpenList | undefined> {
  const { environment, definition } = crud;
  const declared = definition.model.find(list.name);
  const field = declared && seenField(declared, row, environment);
  const action = listActionFor(list.type, crud.action.siblings, crud.owner);
  const asked = action && (field || !declared) ? await consult(crud.request, action) : undefined;
  if (!action || !(asked?.result instanceof ActionResult) || asked.result.outcome.kind !== 'page') return undefined;
  const spec = asked.result.outcome.table;
  // Nothing says that a table from another source would keep to this record's rows.
  if (!spec.linkOf) return undefined;
  const other = crud.for(action, asked.context);
  // The rows of the list would tell of a relation that is hidden on them.
  const back = other.definition.model.find(list.inverse ?? '');
  if (back && seenInRows(back, other.environment) !== 'all') return undefined;
  const title = field
    ? textOf(field.displayName, field, row, environment)
    : (environment.translate?.(toWords(list.name)) ?? toWords(list.name));
  return { list, title, spec, other };
}

/** Whether the person may attach and detach rows, as they could on the form. A rule about the whole list cannot be checked here. */
export async function mayLink(crud: CrudRequest, { name, links }: RelatedList, row: AnyModel): Promise<boolean> {
  const declared = crud.definition.model.find(name);
  const field = declared && variantFor(declared, row, row, crud.environment);
  const isOpen = !field || (isEditable(field, undefined) && field.rules.length === 0);
  return links !== undefined && isOpen && crud.definition.examined?.mayLink === true && (await crud.may('update', row));
}

function tableOf(
  { list: { name, inverse, links }, spec, other }: OpenList,
  row: AnyModel,
  isHeld: boolean,
): Promise<TableRequest> {
  const narrowing = links
    ? { filters: {}, within: { owner: row, name, relation: links, isHeld } }
    : { filters: { [inverse as string]: row }, omitted: inverse };
  return TableRequest.read(spec, other.request, { anchor: anchorOf(name), prefix: `${name}.`, ...narrowing });
}

/** Whether the related list could show a row, as the list itself and not only its store's `get` tells. */
export async function isOnList({ spec, other }: OpenList, member: AnyModel): Promise<boolean> {
  const { keys } = other.definition;
  const filters = Object.fromEntries(
    keys.filter((key) => member[key] !== undefined).map((key) => [key, member[key] as object]),
  );
  const table = await TableRequest.read(spec, other.request, { anchor: '', prefix: '$.', filters });
  const { rows } = await table.fetch(table.query);
  return table.toModels(rows).some((each) => other.idOf(each as AnyModel) === other.idOf(member));
}

export async function countIn(open: OpenList, row: AnyModel): Promise<number> {
  const table = await tableOf(open, row, true);
  return (await table.fetch({ ...table.query, term: '', offset: 0, limit: 1, countUpTo: undefined })).total;
}

/** The section for the rows that a record has, or for those that it could be given. */
export async function drawList(crud: CrudRequest, open: OpenList, row: AnyModel, isHeld: boolean): Promise<SafeHtml> {
  const { services, environment } = crud;
  const { list, title, spec, other } = open;
  const { name, inverse, links } = list;
  const anchor = anchorOf(name);
  const page = await tablePage(await tableOf(open, row, isHeld));
  const here = `${services.urls.ownUrl(crud.request)}#${encodeURIComponent(anchor)}`;
  const picker = (await mayLink(crud, list, row)) ? crud.url('pickRelated', row, { list: name }) : undefined;
  const back = links ? undefined : other.definition.model.find(inverse ?? '');
  const add =
    spec.create && back && isEditable(back, undefined)
      ? withParameters(spec.create, { [back.wireName]: crud.idOf(row), [RETURN]: here })
      : undefined;
  const command = isHeld ? 'detach' : 'attach';
  const rowLinks = page.data.table.links.map((own, at) =>
    picker
      ? {
          ...own,
          actions: [],
          button: {
            label: environment.message(command),
            name: command,
            value: other.idOf(page.subject[at] as AnyModel),
          },
        }
      : own,
  );
  const related = {
    id: anchor,
    title,
    add,
    attach: isHeld ? picker : undefined,
    action: picker && withParameters(picker, { [RETURN]: here }),
  };
  const data = { related, table: { ...page.data.table, links: rowLinks } };
  return new SafeHtml(await renderPage(services, other.request, { ...page, view: 'Parts/Related', data }, false));
}

export async function relatedLists(crud: CrudRequest, row: AnyModel): Promise<SafeHtml[]> {
  const draw = async (list: RelatedList): Promise<SafeHtml[]> => {
    const open = await openList(crud, list, row);
    return open ? [await drawList(crud, open, row, true)] : [];
  };
  return (await Promise.all(crud.definition.related.map(draw))).flat();
}
