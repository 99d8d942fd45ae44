import type { Judge } from '../binding/bind.js';
import { postedUnder } from '../binding/bind.js';
import { Post } from '../binding/input/post.js';
import type { CompiledModel } from '../metadata/compile/compiled-model.js';
import type { Environment } from '../metadata/instances/environment.js';
import { memberPath, splitPath, WIRE } from '../metadata/paths.js';
import type { Entry } from './entries.js';
import { addEntries, isPasswordName } from './entries.js';
import { judgeStep, pauseAt } from './position.js';
import { NAMES, PURPOSE, type State } from './state.js';
import { REVIEW } from './steps.js';

export interface JoinedPost {
  readonly post: Post;
  readonly judge: Judge;
  readonly region: { locale?: string; timeZone?: string };
}

/** Joins the post of one step with the state that it carries. Undefined where it carries none. */
export function joinSteps(
  sent: Post,
  model: CompiledModel,
  prefix: string,
  { secrets, models }: Pick<Environment, 'secrets' | 'models'>,
): JoinedPost | undefined {
  const posted = postedUnder(sent, prefix);
  const sealed = posted?.textAt(NAMES.state);
  if (!posted || sealed === undefined || sent.isJson) return undefined;
  const state = secrets.unseal(PURPOSE, sealed) as State | undefined;
  const isPassword = (name: string): boolean => isPasswordName(model.root, name, models);
  const own = [...(posted.children ?? [])]
    .filter(([name]) => !Object.values(NAMES).includes(name))
    .flatMap(([name, child]) => child.pairs(name));
  const typed = new Set(own.filter(([, value]) => value !== '').map(([name]) => name));
  const present = new Set(own.map(([name]) => splitPath(name)[0]));
  const named = new Set(own.map(([name]) => name));
  // Of a field that is on this step, only a password is carried, for as long as its box is there and left blank.
  const carried = (state?.entries ?? []).filter(
    ([name]) =>
      name === WIRE.was ||
      !present.has(splitPath(name)[0]) ||
      (named.has(name) && !typed.has(name) && isPassword(name)),
  );
  const held = new Set(carried.map(([name]) => name));
  const entries = [...own.filter(([name]) => name === WIRE.was || !held.has(name)), ...carried];
  const marks = entries
    .filter(([name, value]) => value !== '' && isPassword(name))
    .map(([name]): Entry => [memberPath(name, WIRE.held), '1']);
  const post = addEntries(
    Object.assign(new Post(sent.limits), { isExpired: sent.isExpired }),
    [...entries, ...marks],
    prefix,
  );
  const id = posted.textAt(NAMES.step) ?? '';
  const lost: Judge = async (form, check) => {
    await pauseAt(id === REVIEW ? undefined : id)(form, check);
    form.report('', form.state.environment.message('expired'));
  };
  return {
    post,
    judge: state ? judgeStep(id, posted.textAt(NAMES.go)) : lost,
    region: { locale: state?.locale, timeZone: state?.timeZone },
  };
}
