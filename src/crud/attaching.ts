import { bindPost } from '../binding/bind.js';
import { Post } from '../binding/input/post.js';
import { type Action, missing } from '../http/controllers/action.js';
import { behindGuardsOf } from '../http/controllers/consult.js';
import { redirect } from '../http/controllers/results.js';
import { leafOf } from '../metadata/compile/compile-field.js';
import type { AnyModel } from '../metadata/fields/context.js';
import { isChosen, tokenOf } from '../metadata/instances/value-text.js';
import { variantFor } from '../offer/fields.js';
import { RequestError } from '../rules/limits.js';
import { returnAddress } from './addresses.js';
import { recordPage } from './pages.js';
import { anchorOf, drawList, isOnList, mayLink, type OpenList, openList } from './related.js';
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

/** The same link is a field of the other record too, and may be locked there. */
function isLockedOn(member: AnyModel, { list, other }: OpenList): boolean {
  const back = other.definition.model.find(list.inverse ?? '');
  return back !== undefined && variantFor(back, member, member, other.environment).isReadOnly;
}

/** Whether the field's own choices or lookup have a record, as the binder tells. */
async function isOffered(
  crud: CrudRequest,
  row: AnyModel,
  member: AnyModel,
  { list, other }: OpenList,
): Promise<boolean> {
  const { definition, environment, services } = crud;
  const field = definition.model.find(list.name);
  if (!field || !isChosen(leafOf(field))) return true;
  const post = Post.fromPairs(new URLSearchParams({ [field.wireName]: other.idOf(member) }), services.settings.limits);
  post.isTrusted = true;
  const form = await bindPost(row, post, { only: [field.name] }, environment, services.settings, (_, check) =>
    check('notices'),
  );
  const values = ((form.model as AnyModel)[field.name] ?? []) as unknown[];
  return values.some((each) => tokenOf(leafOf(field), each, environment) === other.idOf(member));
}

export const pickRelated = (crud: CrudRequest): Promise<unknown> =>
  guardedAs('edit', crud, async (row, open) =>
    recordPage(crud, [], 'Pages/Attach', row, {
      related: [await drawList(crud, open, row, false)],
      anchor: anchorOf(open.list.name),
    }),
  );

export const changeRelated = (crud: CrudRequest): Promise<unknown> =>
  guardedAs('update', crud, async (row, open) => {
    const { list, other } = open;
    const { services, request, environment } = crud;
    const { root } = await services.bodies.post(request);
    const isHeld = root.textAt('attach') !== undefined;
    const member = await other.load(root.textAt(isHeld ? 'attach' : 'detach') ?? '');
    if (!member || !(await isOnList(open, member))) throw missing();
    if (isLockedOn(member, open) || (isHeld && !(await isOffered(crud, row, member, open))))
      throw new RequestError(403, 'You may not do this.');
    const back = returnAddress(crud) ?? (crud.url('details', row) as string);
    try {
      await crud.owner.store.setLink?.(
        crud.id,
        { name: list.name, inverse: list.inverse, row: member, isHeld },
        request,
        crud.storedModel(),
      );
    } catch (error) {
      throw new RequestError(409, messageOf(crud, error));
    }
    return redirect(back, { notice: environment.message('saved') });
  });
