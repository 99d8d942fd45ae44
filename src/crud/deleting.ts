import { allActions } from '../http/controllers/action.js';
import { listTitle } from '../http/controllers/respond.js';
import { type ActionResult, redirect } from '../http/controllers/results.js';
import type { AnyModel } from '../metadata/fields/context.js';
import type { AnyClass } from '../metadata/fields/field-type.js';
import { asArray, valueIn } from '../metadata/fields/lists.js';
import { textOf } from '../metadata/instances/environment.js';
import { isListed, seenField } from '../offer/seen.js';
import { headingOf } from '../tables/definition.js';
import { FILTER_PREFIX } from '../tables/filters.js';
import type { Dependent } from '../tables/store.js';
import { withParameters } from './addresses.js';
import { recordPage } from './pages.js';
import { anchorOf, countIn, openList } from './related.js';
import { type CrudRequest, listActionFor } from './request.js';
import { messageOf } from './saving.js';

const HEADINGS = {
  prevents: 'deletePrevented',
  deleted: 'deleteAlso',
  unlinked: 'deleteUnlinks',
  refers: 'deleteRefers',
} as const;

interface Line {
  readonly label: string;
  readonly count?: string;
  readonly href?: string;
}

/** For a store that does not tell: the rows of the form's own lists go with it, and those of its related lists refer to it. */
async function usualDependents(crud: CrudRequest, row: AnyModel): Promise<Dependent[]> {
  const { model, related, fields } = crud.definition;
  const own = model.fields.filter(
    ({ shape, item, name }) => shape === 'list' && item?.shape === 'object' && fields?.includes(name) !== false,
  );
  const found = own.map((field): Dependent => {
    const count = ((asArray(valueIn(row, field)) ?? []) as unknown[]).length;
    return { model: field.item?.type as AnyClass, count, effect: 'deleted', relation: field.name };
  });
  for (const list of related) {
    const open = await openList(crud, list, row);
    if (open) found.push({ model: list.type, count: await countIn(open, row), effect: 'refers', relation: list.name });
  }
  return found;
}

/** How many of some rows their own `crud` lists to this person, with a link to them. Undefined where it cannot be asked that. */
async function listed(
  crud: CrudRequest,
  row: AnyModel,
  { model, relation = '', inverse }: Dependent,
): Promise<[number, Line] | undefined> {
  const { definition, environment } = crud;
  const related = definition.related.find(({ name }) => name === relation);
  const list = related ?? (inverse ? { name: relation, type: model as AnyClass, inverse } : undefined);
  const open = list && (await openList(crud, list, row));
  if (!open || !(related || open.other.definition.examined?.canQuery?.(inverse as string, 'filter'))) return undefined;
  const { other } = open;
  const count = await countIn(open, row);
  const details = related && (await crud.link('details', row));
  const filtered =
    other.definition.table.filters?.includes(inverse ?? '') &&
    withParameters(other.url('index') as string, { [`${FILTER_PREFIX}.${inverse}`]: crud.idOf(row) });
  const href = details ? `${details}#${encodeURIComponent(anchorOf(relation))}` : filtered || undefined;
  const label = related ? open.title : listTitle(environment, other.action, other.definition.table.title);
  return [count, { label, count: environment.culture.writeNumber(count), href }];
}

/** Rows that the person may not see are neither named nor counted. */
async function linesOf(crud: CrudRequest, row: AnyModel, dependent: Dependent): Promise<Line[]> {
  const { environment, definition } = crud;
  const { model, relation = '' } = dependent;
  const [others, count] = [
    { label: environment.message('otherRecords') },
    environment.culture.writeNumber(dependent.count),
  ];
  const declared = definition.model.find(relation);
  const field = declared && seenField(declared, row, environment);
  if (declared && !field) return [others];
  if (field && isListed(field) && definition.fields?.includes(relation) !== false)
    return [{ label: textOf(field.displayName, field, row, environment), count }];
  if (typeof model === 'string') return [{ label: environment.translate?.(model) ?? model, count }];
  if (!listActionFor(model, allActions(crud.services)))
    return [{ label: headingOf(environment.models.model(model).root, environment, false), count }];
  const [seen = 0, line] = (await listed(crud, row, dependent)) ?? [];
  return [...(line && seen > 0 ? [line] : []), ...(seen < dependent.count ? [others] : [])];
}

/** The page that asks, with what would go with the record and what prevents that. */
export async function deletePage(crud: CrudRequest, row: AnyModel, error?: string): Promise<ActionResult> {
  const all =
    (await crud.owner.store.dependents?.(crud.id, crud.request, crud.storedModel())) ??
    (await usualDependents(crud, row));
  const dependents: { effect: string; heading: string; lines: Line[] }[] = [];
  for (const [effect, key] of Object.entries(HEADINGS)) {
    const lines = (
      await Promise.all(
        all.filter((each) => each.effect === effect && each.count > 0).map((each) => linesOf(crud, row, each)),
      )
    ).flat();
    const distinct = lines.filter(
      (line, at) => line.count !== undefined || lines.findIndex(({ count }) => count === undefined) === at,
    );
    if (lines.length > 0) dependents.push({ effect, heading: crud.environment.message(key), lines: distinct });
  }
  return recordPage(crud, ['confirm'], 'Pages/Delete', row, { dependents, error });
}

export function refusedDeletion(crud: CrudRequest, row: AnyModel, error: unknown): Promise<ActionResult> {
  const message = messageOf(crud, error);
  crud.context.response.status(422);
  return deletePage(crud, row, message);
}

export async function removeRecord(crud: CrudRequest): Promise<ActionResult> {
  const row = await crud.find('remove');
  try {
    await crud.owner.store.remove(crud.id, crud.request, crud.storedModel());
  } catch (error) {
    return refusedDeletion(crud, row, error);
  }
  return redirect(crud.url('index') as string, { notice: crud.environment.message('deleted') });
}
