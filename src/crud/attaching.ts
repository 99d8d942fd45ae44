import { type Action, missing } from '../http/controllers/action.js';
import { behindGuardsOf } from '../http/controllers/consult.js';
import { redirect } from '../http/controllers/results.js';
import type { AnyModel } from '../metadata/fields/context.js';
import { RequestError } from '../rules/limits.js';
import { returnAddress } from './addresses.js';
import { recordPage } from './pages.js';
import { anchorOf, drawList, mayLink, type OpenList, openList } from './related.js';
import type { CrudRequest } from './request.js';
import { messageOf } from './saving.js';

// The rows of a many-to-many are attached and detached one at a time, so the size of the list does not matter.

function guardedAs(
  name: 'edit' | 'update',
  crud: CrudRequest,
  work: (row: AnyModel, open: OpenList) => Promise<unknown>,
): Promise<unknown> {
  const action = crud.action.siblings.find((each) => each.instance === crud.owner && each.name === name) as Action;
  return behindGuardsOf(action, crud.context, async () => {
    const row = await crud.find(name);
    const list = crud.definition.related.find((each) => each.name === crud.context.params.list && each.links);
    const open = list && (await openList(crud, list, row));
    if (!open) throw missing();
    if (!(await mayLink(crud, open.list, row))) throw new RequestError(403, 'You may not do this.');
    return work(row, open);
  });
}

export const pickRelated = (crud: CrudRequest): Promise<unknown> =>
  guardedAs('edit', crud, async (row, open) =>
    recordPage(crud, [], 'Pages/Attach', row, {
      related: [await drawList(crud, open, row, false)],
      anchor: anchorOf(open.list.name),
    }),
  );

export const changeRelated = (crud: CrudRequest): Promise<unknown> =>
  guardedAs('update', crud, async (row, { list, other }) => {
    const { services, request, environment } = crud;
    const { root } = await services.bodies.post(request);
    const isHeld = root.textAt('attach') !== undefined;
    const member = await other.load(root.textAt(isHeld ? 'attach' : 'detach') ?? '');
    if (!member) throw missing();
    const back = returnAddress(crud) ?? (crud.url('details', row) as string);
    try {
      await crud.owner.store.setLink?.(crud.id, { name: list.name, row: member, isHeld }, request, crud.storedModel());
    } catch (error) {
      throw new RequestError(409, messageOf(crud, error));
    }
    return redirect(back, { notice: environment.message('saved') });
  });
