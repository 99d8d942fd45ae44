import type { Judge, Narrowing } from '../binding/bind.js';
import type { BoundForm } from '../binding/form.js';
import { Post } from '../binding/input/post.js';
import type { PostedValue } from '../binding/input/posted.js';
import type { CompiledModel } from '../metadata/compile/compiled-model.js';
import type { CompiledField } from '../metadata/fields/compiled-field.js';
import type { Secrets } from '../metadata/instances/environment.js';
import { itemPath, segmentsOf, splitPath } from '../metadata/paths.js';
import type { Limits } from '../rules/limits.js';
import { RequestError } from '../rules/limits.js';
import { isWizard } from './decorator.js';
import type { Entry } from './entries.js';
import { addEntries, isPasswordName, postedEntries } from './entries.js';
import { pauseAt, stepIdOf } from './position.js';

// Applications store drafts, so this format must open in every later release. To change it, add a version.
// Version 1 is `1.` and then a sealed `Draft`.

const VERSION = '1';
const PURPOSE = 'draft';

interface Draft {
  locale: string;
  timeZone: string;
  prefix: string;
  /** The names that the form was narrowed to, as paths. */
  only?: string[];
  /** The id of a wizard's step. */
  step?: string;
  /** The entries of a form, or the members of a JSON body. */
  entries?: Entry[];
  json?: object;
}

function toJson(posted: PostedValue, name: string, isSecret: (name: string) => boolean): unknown {
  if (!posted.json)
    return isSecret(name) || posted.values[0] instanceof Blob
      ? undefined
      : typeof posted.values[0] === 'bigint'
        ? String(posted.values[0])
        : posted.values[0];
  const members = [...(posted.children ?? [])].map(
    ([key, child]) => [key, toJson(child, itemPath(name, key), isSecret)] as const,
  );
  return posted.json === 'array' ? members.map(([, value]) => value) : Object.fromEntries(members);
}

export function writeDraft(form: BoundForm, keptFiles: ReadonlyMap<File, string>): string {
  const { root, post, posted, prefix, given, environment } = form.state;
  const { culture, timeZone } = post.region ?? environment;
  const isSecret = (name: string): boolean => isPasswordName(root.compiled, name, environment.models);
  const isOffered = ({ name }: CompiledField): boolean =>
    root.fields.some((field) => field?.compiled.name === name) ||
    isWizard(environment.models.modelOf(root.compiled, root.value));
  const draft: Draft = {
    locale: culture.locale,
    timeZone,
    prefix,
    only: given.only?.map((selector) => segmentsOf(selector).reduce(itemPath, '')),
    step: stepIdOf(form),
    ...(post.isJson
      ? { json: (posted ? toJson(posted, '', isSecret) : {}) as object }
      : { entries: postedEntries(form, isOffered, keptFiles).filter(([name]) => !isSecret(name)) }),
  };
  return `${VERSION}.${environment.secrets.seal(PURPOSE, draft)}`;
}

/** A draft as a post, with the options to bind it by. */
export function readDraft(
  text: string,
  model: CompiledModel,
  secrets: Secrets,
  limits: Limits,
): { post: Post; options: Narrowing; judge: Judge } {
  const [version, sealed = ''] = String(text).split('.', 2);
  if (/^\d+$/.test(version as string) && version !== VERSION)
    throw new Error(`This draft has format ${version}, and this release knows up to ${VERSION}. Use a newer release.`);
  const draft = secrets.unseal(PURPOSE, sealed) as Draft | undefined;
  if (!draft)
    throw new RequestError(
      400,
      'This draft cannot be opened: it has been altered, or the secret that sealed it is gone.',
    );
  const { locale, timeZone, json, entries = [], step } = draft;
  const prefix = json ? '' : draft.prefix;
  const post = json ? Post.fromJson(json, limits) : addEntries(new Post(limits), entries, prefix);
  post.isTrusted = true;
  const only = draft.only?.filter((path) => model.find(splitPath(path)[0] ?? ''));
  return { post, options: { locale, timeZone, prefix, only }, judge: pauseAt(step) };
}
