import { isDeepStrictEqual } from 'node:util';
import { bindPost } from '../binding/bind.js';
import { Post } from '../binding/input/post.js';
import { queryOf } from '../http/body/reader.js';
import type { AnyModel } from '../metadata/fields/context.js';
import { isMultiple } from '../metadata/fields/lists.js';
import { editText } from '../metadata/instances/value-text.js';
import { isHiddenInput } from '../offer/fields.js';
import { RequestError } from '../rules/limits.js';
import { isState } from '../tables/address.js';
import { parameterOf } from './addresses.js';
import type { CrudRequest } from './request.js';

/** A new instance with the URL's values in the fields that a person can see and change. Any that do not bind are ignored. */
export async function prefilled({
  definition,
  request,
  services,
  environment,
}: CrudRequest): Promise<AnyModel | undefined> {
  const { model, related } = definition;
  const given = [...new URLSearchParams(queryOf(request))].filter(([name]) => !isState(name));
  const fields = model.fields.filter(
    (field) =>
      given.some(([name]) => name === field.wireName) &&
      (field.shape === 'scalar' || isMultiple(field)) &&
      !(field.isWriteOnly || field.isSigned || isHiddenInput(field) || related.some(({ name }) => name === field.name)),
  );
  if (fields.length === 0) return undefined;
  const pairs = given.filter(([name]) => fields.some(({ wireName }) => wireName === name));
  try {
    const post = Post.fromPairs(new URLSearchParams(pairs), services.settings.limits);
    const form = await bindPost(
      model.type,
      post,
      { only: fields.map(({ name }) => name) },
      environment,
      services.settings,
      () => undefined,
    );
    const instance = model.create();
    for (const state of form.state.root.fields)
      if (state?.changed && !state.error) instance[state.compiled.name] = state.value;
    return instance;
  } catch (error) {
    if (error instanceof RequestError) return undefined;
    throw error;
  }
}

/** The same values as a form posts them, for a wizard to carry to its later steps. */
export function entriesIn(instance: AnyModel, crud: CrudRequest): [string, string][] {
  const { definition, environment } = crud;
  const blank = definition.model.create();
  const changed = definition.model.fields.filter(
    (field) =>
      (field.shape === 'scalar' || isMultiple(field)) &&
      parameterOf(crud, field.wireName) !== undefined &&
      !isDeepStrictEqual(instance[field.name], blank[field.name]),
  );
  return changed.flatMap((field) =>
    [instance[field.name]]
      .flat()
      .map((value): [string, string] => [field.wireName, editText(field.item ?? field, value, environment)]),
  );
}
