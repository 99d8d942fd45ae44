import type { Form } from '../binding/form.js';
import { missing } from '../http/controllers/action.js';
import type { ActionContext } from '../http/controllers/decorators.js';
import { InputError } from '../metadata/decorators/shape.js';
import type { AnyModel } from '../metadata/fields/context.js';
import { StoreRefusal } from '../tables/store.js';
import { ACTIONS, type CrudAction } from './actions.js';
import { refusedDeletion } from './deleting.js';
import { gonePage } from './gone.js';
import type { CrudRequest } from './request.js';
import { refuse } from './saving.js';

/** Gives the function that tells which form an action has last bound. */
export function watchBinding(context: ActionContext): () => Form<AnyModel> | undefined {
  const { bind } = context;
  let form: Form<AnyModel> | undefined;
  const remembering = async (subject: AnyModel, options: never): Promise<unknown> => {
    form = await bind(subject, options);
    return form;
  };
  Object.assign(context, { bind: remembering });
  return () => form;
}

/** Runs a subclass's own action with what the built-in one has: `can`, merging, and a refusal on the page. */
export async function runOverride(crud: CrudRequest, name: CrudAction, run: () => unknown): Promise<unknown> {
  const { context, services, request, setup } = crud;
  const merges = name === 'edit' || name === 'update';
  const hasRecord = ACTIONS[name].path.includes(':id') && crud.id !== undefined;
  const row = hasRecord && (merges || setup.hasCan(crud.owner)) ? await crud.load() : undefined;
  // The action may serve a record that the store does not find, as by a slug. `can` must then allow it with no row.
  if (hasRecord && !row && !(await crud.may(name).catch(() => false)))
    return name === 'update' ? gonePage(crud) : Promise.reject(missing());
  if (row || !hasRecord) await crud.demand(name, row);
  if (merges)
    services.merging.set(request, {
      type: setup.type,
      fields: crud.definition.fields,
      stored: row,
      load: () => crud.load(),
    });
  const boundForm = watchBinding(context);
  try {
    return await run();
  } catch (error) {
    const form = boundForm();
    if (!(error instanceof InputError)) throw error;
    if (name === 'remove') return refusedDeletion(crud, await crud.find(name), error);
    if (!form) throw error;
    return error instanceof StoreRefusal && error.key === 'gone' ? gonePage(crud) : refuse(crud, form, error);
  }
}
