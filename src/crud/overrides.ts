import { missing } from '../http/controllers/action.js';
import { InputError } from '../metadata/decorators/shape.js';
import type { AnyModel } from '../metadata/fields/context.js';
import { StoreRefusal } from '../tables/store.js';
import { ACTIONS, type CrudAction } from './actions.js';
import { gonePage } from './gone.js';
import type { CrudRequest } from './request.js';
import { refuse } from './saving.js';

/** Runs a subclass's own action with what the built-in one has: `can`, merging, and a store's refusal on the form. */
export async function runOverride(crud: CrudRequest, name: CrudAction, run: () => unknown): Promise<unknown> {
  const { context, services, request, setup } = crud;
  const [hasCan, merges] = [setup.hasCan(crud.owner), name === 'edit' || name === 'update'];
  const hasRecord = ACTIONS[name].path.includes(':id') && crud.id !== undefined;
  const row = hasRecord && (hasCan || name === 'edit') ? await crud.load() : undefined;
  // Without `can`, an action may serve a record that the store does not have.
  if (hasCan && hasRecord && !row) return name === 'update' ? gonePage(crud) : Promise.reject(missing());
  await crud.demand(name, row);
  if (merges) services.merging.set(request, { type: setup.type, stored: row });
  const { bind } = context;
  let form: Parameters<typeof refuse>[1] | undefined;
  const remembering = async (subject: AnyModel, options: never): Promise<unknown> => {
    form = await bind(subject, options);
    return form;
  };
  Object.assign(context, { bind: remembering });
  try {
    return await run();
  } catch (error) {
    if (!form || !(error instanceof InputError)) throw error;
    return error instanceof StoreRefusal && error.key === 'gone' ? gonePage(crud) : refuse(crud, form, error);
  }
}
