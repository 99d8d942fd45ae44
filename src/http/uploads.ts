import type { Request } from 'express';
import type { FieldState } from '../binding/field-state.js';
import type { BoundForm } from '../binding/form.js';
import type { Post } from '../binding/input/post.js';
import { UnreadFile } from '../binding/input/posted.js';
import { rowPath } from '../binding/state-paths.js';
import { leafOf } from '../metadata/compile/compile-field.js';
import type { CompiledField } from '../metadata/fields/compiled-field.js';
import { filesIn } from '../metadata/fields/lists.js';
import { memberPath, WIRE } from '../metadata/paths.js';
import { assertWithin } from '../rules/limits.js';
import { passes } from '../rules/rule.js';
import { browserIdOf } from './security/csrf.js';
import type { Services } from './services.js';

interface Token {
  key: string;
  name: string;
  type: string;
}

/** The token that a file has been given, or came with, and its key in the storage. */
const tokens = new WeakMap<File, { token: string; key: string }>();
/** Forms whose tokens have gone into another page or a draft. */
const stillNeeded = new WeakSet<BoundForm>();
const NONE: ReadonlyMap<File, string> = new Map();

/** A token is good for one field of one model, in whichever row, and for one browser. */
const purposeOf = (model: CompiledField, name: string, browser: string | undefined): string =>
  `upload ${model.type.name} ${name.replace(/\[[^\]]*\]/g, '[]')} ${browser}`;

/** Adds to a post the files that its tokens stand for. One that is not to be had is asked for again. */
export async function restoreFiles(
  { keptFiles, environments }: Services,
  post: Post,
  model: CompiledField,
  request: Request | undefined,
): Promise<void> {
  assertWithin('files', post.tokens.length, post.limits);
  const browser = request && browserIdOf(request);
  const fieldsByKey = new Map<string, string>();
  for (const [field, token] of post.tokens) {
    const found =
      browser && typeof token === 'string'
        ? (environments.secrets.unseal(purposeOf(model, field, browser), token) as Token | undefined)
        : undefined;
    // Each file is copied once, or a small post could fill the disk.
    const earlier = found && fieldsByKey.get(found.key);
    if (earlier === field) continue;
    if (found) fieldsByKey.set(found.key, earlier ?? field);
    const file = found && earlier === undefined ? await keptFiles.get(found.key, found.name, found.type) : undefined;
    if (found && file) tokens.set(file, { token: token as string, key: found.key });
    post.add(memberPath(field, WIRE.keptFile), file ?? new UnreadFile('', false));
  }
}

/** The files that a post brought, each with its field and the name that it was posted under. */
function filesOf(
  state: FieldState,
  name: string,
  path: string,
): { file: File; state: FieldState; name: string; path: string }[] {
  if (state.compiled.isWriteOnly)
    return state.changed ? filesIn(state.value).map((file) => ({ file, state, name, path })) : [];
  if (state.shape === 'scalar') return [];
  if (state.shape === 'object')
    return state.fields.flatMap((field) =>
      field ? filesOf(field, memberPath(name, field.compiled.wireName), memberPath(path, field.compiled.name)) : [],
    );
  const inRow = state.shape === 'map' ? `[].${WIRE.value}` : '[]';
  return state.rows?.flatMap((row, at) => filesOf(row.state, name + inRow, rowPath(state, path, at))) ?? [];
}

function isWorthKeeping(form: BoundForm, { file, state, path }: ReturnType<typeof filesOf>[number]): boolean {
  const isFaulted = state.shape === 'scalar' && !state.error && Object.hasOwn(form.errors, path);
  return (
    !isFaulted &&
    leafOf(state.compiled).rules.every(
      (rule) => (rule.kind !== 'fileType' && rule.kind !== 'fileSize') || passes(rule, file),
    )
  );
}

/** Keeps the valid files of a form for its next post, and gives their tokens. A post with a bad token keeps nothing new. */
export function keepFiles(
  services: Services,
  form: BoundForm,
  request: Request | undefined,
): ReadonlyMap<File, string> | Promise<ReadonlyMap<File, string>> {
  const { root, prefix, post } = form.state;
  if (!request || !post.hasFiles) return NONE;
  stillNeeded.add(form);
  const keep = async (): Promise<Map<File, string>> => {
    const kept = new Map<File, string>();
    for (const { file, name } of filesOf(root, prefix, '').filter((each) => isWorthKeeping(form, each))) {
      const key = tokens.has(file) || post.isExpired ? undefined : await services.keptFiles.put(file);
      const token =
        key &&
        services.environments.secrets.seal(purposeOf(root.compiled, name, services.csrf.identify(request)), {
          key,
          name: file.name,
          type: file.type,
        } satisfies Token);
      if (token) tokens.set(file, { token, key });
      if (tokens.has(file)) kept.set(file, tokens.get(file)?.token as string);
    }
    return kept;
  };
  return keep();
}

/** Frees the kept files of a form once it has been saved, which a redirect tells. */
export function freeWhenSaved({ keptFiles }: Services, form: BoundForm, request: Request): void {
  request.res?.once('finish', () => {
    if (!form.isValid || stillNeeded.has(form) || request.res?.statusCode !== 303) return;
    for (const { file } of filesOf(form.state.root, '', ''))
      if (tokens.has(file)) void keptFiles.delete(tokens.get(file)?.key as string);
  });
}
