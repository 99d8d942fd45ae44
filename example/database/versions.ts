import { type ActionContext, type ActionResult, type Form, notFound, redirect } from 'express-editorfor';
import { translate } from '../language/choose.js';

const CONFLICT =
  'Someone else saved this while you were editing. Your entries are kept below. Save again to replace theirs.';

export type Outcome<Model> = Promise<Form<Model> | ActionResult>;

/**
 * Binds a post to a stored record and saves it, unless the form was drawn from an older version.
 * `save` gives the URL to go to next.
 */
export async function saveVersioned<Model extends { version: number }>(
  { bind, request }: ActionContext,
  stored: Model | undefined,
  save: (model: Model) => string | Promise<string>,
): Outcome<Model> {
  if (!stored) return notFound();
  const form = await bind(stored);
  if (form.isValid && form.model.version !== stored.version) {
    form.addError('', translate(CONFLICT, request));
    // The person has now been told, so the next post goes through.
    form.model.version = stored.version;
  }
  return form.isValid ? redirect(await save(form.model), { notice: translate('Saved', request) }) : form;
}
