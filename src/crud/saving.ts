import { setTimeout } from 'node:timers/promises';
import type { BoundForm, Form } from '../binding/form.js';
import { asModel } from '../binding/saving/to-model.js';
import { findState } from '../binding/state-paths.js';
import { type ActionResult, redirect } from '../http/controllers/results.js';
import type { ModelOptions } from '../http/model-options.js';
import { InputError } from '../metadata/decorators/shape.js';
import type { AnyModel } from '../metadata/fields/context.js';
import type { ModelClass } from '../metadata/fields/field-type.js';
import { splitPath } from '../metadata/paths.js';
import { StoreRefusal } from '../tables/store.js';
import { PICKING, parameterOf, returnAddress } from './addresses.js';
import { gonePage } from './gone.js';
import { recordName } from './names.js';
import type { CrudRequest } from './request.js';

/** How often a post is bound again because any of the record has changed, and how often in all. */
const CAREFUL_ATTEMPTS = 8;
const ATTEMPTS = 16;

export function messageOf({ environment }: CrudRequest, error: unknown): string {
  if (error instanceof StoreRefusal) {
    if (error.details.isFault) environment.report(error.cause);
    return environment.message(error.key, error.details.values);
  }
  if (error instanceof InputError) return environment.translate?.(error.message) ?? error.message;
  throw error;
}

/** Puts a store's refusal on the form, at its field if the form has that. */
export function refuse(crud: CrudRequest, form: Form<AnyModel>, error: unknown): Form<AnyModel> {
  const message = messageOf(crud, error);
  if (!(error instanceof StoreRefusal)) {
    const { path = '' } = error as InputError;
    form.addError(crud.definition.model.find(splitPath(path)[0] ?? '') ? path : '', message);
    return form;
  }
  const { root } = (form as unknown as BoundForm).state;
  const path = error.details.paths?.find((each) => findState(root, '', splitPath(each)).rest.length === 0);
  const needsField = !path && /^(required|invalid|significantDigits)$/.test(error.key);
  // No entry would mend a column that the form does not have.
  if (needsField && error.key === 'required') crud.environment.report(error.cause);
  form.addError(path ?? '', needsField ? crud.environment.message('notSaved') : message);
  return form;
}

/** Back to where the person came from, or to the record's page; or to the list, where the save has put it out of their reach. */
async function afterSaving(crud: CrudRequest, saved: AnyModel, wantsAnother = false): Promise<ActionResult> {
  const { environment, services, request } = crud;
  const row = await crud.load(crud.idOf(saved)).catch((error: unknown) => void environment.report(error));
  const own = (row && (await crud.link('details', row))) ?? (crud.url('index') as string);
  // A picker's script reads the new record from the address of its frame.
  const picked =
    row &&
    parameterOf(crud, PICKING) !== undefined &&
    new URLSearchParams({ value: crud.idOf(row), label: await recordName(crud, row) });
  const url = wantsAnother ? services.urls.ownUrl(request) : picked ? `${own}#${picked}` : (returnAddress(crud) ?? own);
  return redirect(url, { notice: environment.message('saved') });
}

export async function createRecord(crud: CrudRequest): Promise<unknown> {
  const { type } = crud.setup;
  const form = await crud.context.bind<AnyModel>(type as ModelClass<AnyModel>, { only: crud.definition.fields });
  if (!form.isValid) return form;
  let saved: object;
  try {
    saved = await crud.owner.store.create(form, crud.request, crud.storedModel());
  } catch (error) {
    return refuse(crud, form, error);
  }
  if (typeof saved !== 'object' || !saved)
    throw new TypeError("A store's create must return the saved row, with its key.");
  return afterSaving(crud, asModel(type, saved), form.button === 'another');
}

/** Where someone else saves between our reading and our writing, the post is merged with their save too. */
export async function updateRecord(crud: CrudRequest): Promise<unknown> {
  for (let attempt = 1; ; attempt++) {
    const row = await crud.load();
    if (!row) return gonePage(crud);
    await crud.demand('update', row);
    const form = await crud.context.bind(row, { merges: true, only: crud.definition.fields } as ModelOptions<AnyModel>);
    if (!form.isValid) return form;
    try {
      await crud.owner.store.update(crud.id, form, crud.request, crud.storedModel(attempt <= CAREFUL_ATTEMPTS));
    } catch (error) {
      const key = error instanceof StoreRefusal && error.key;
      if (key === 'gone') return gonePage(crud);
      if (key !== 'savedMeanwhile' || attempt === ATTEMPTS) return refuse(crud, form, error);
      await setTimeout(Math.random() * 5 * attempt);
      continue;
    }
    return afterSaving(crud, form.model);
  }
}
