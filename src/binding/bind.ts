import { type AnyClass, typeOfValue } from '../metadata/fields/field-type.js';
import type { Environment } from '../metadata/instances/environment.js';
import { ModelError } from '../metadata/model-error.js';
import { type AnySelector, splitPath } from '../metadata/paths.js';
import { toOnly } from '../offer/only.js';
import { pastLimit } from '../rules/limits.js';
import type { Binding, BindSettings } from './binding.js';
import { ObjectState } from './field-state.js';
import { BoundForm } from './form.js';
import type { Post } from './input/post.js';
import type { PostedValue } from './input/posted.js';
import { PendingLookups } from './pending-lookups.js';
import { bindAny } from './shapes/any.js';
import { bindInstance, type Start } from './shapes/object.js';
import type { Scope } from './validation/validate.js';
import { validate } from './validation/validate.js';
import type { Strictness } from './validation/validation.js';

export interface Narrowing {
  prefix?: string;
  only?: readonly AnySelector[];
  locale?: string;
  timeZone?: string;
  /** As if the model had `MergeEdits`. */
  merges?: boolean;
}

function startOf(target: unknown, { models }: Environment): Start {
  const isNew = typeof target === 'function';
  const type = isNew ? (target as AnyClass) : typeOfValue(target);
  const model = type && models.model(type);
  if (model?.fields.length) return { model, isNew, isMade: isNew, before: isNew ? model.create() : (target as object) };
  const what =
    target === undefined || target === null ? String(target) : `${type?.name ?? 'a plain object'}, which has no fields`;
  throw new ModelError(`Cannot bind to ${what}. Pass a decorated class, or an instance of one: toModel(Model, row).`);
}

/** Validates a form that has just been bound. */
export type Check = (strictness: Strictness, scope?: Scope) => Promise<unknown> | undefined;

/** Decides what of a form is validated. */
export type Judge = (form: BoundForm, check: Check) => Promise<unknown> | undefined;

const judgeWhole: Judge = (form, check) => check(form.state.isUnfinished ? 'notices' : 'all');

/** What is posted under a form's prefix. */
export function postedUnder(post: Post, prefix = ''): PostedValue | undefined {
  return prefix === ''
    ? post.root
    : splitPath(prefix).reduce<PostedValue | undefined>((node, segment) => node?.child(segment), post.root);
}

/** Binds a post to a copy of an instance, or to a new instance of a class, and validates it. */
export async function bindPost(
  target: unknown,
  post: Post,
  narrowing: Narrowing,
  environment: Environment,
  settings: BindSettings,
  judge = judgeWhole,
): Promise<BoundForm> {
  const { prefix = '' } = narrowing;
  const start = startOf(target, environment);
  const only = toOnly(narrowing.only, start.model.root, environment.models);
  const posted = postedUnder(post, prefix);
  const pending = new PendingLookups(settings, environment, post.isExpired);
  // The form's own word decides only how its texts are read. The application's code sees the request's region.
  const reading = post.region ? { ...environment, ...post.region } : environment;
  const region = post.isJson ? { timeZone: reading.timeZone } : reading;

  // A pass that left lookups pending is dropped at once, so that a long form is not held in memory twice.
  const pass = (): ObjectState | undefined => {
    const binding: Binding = {
      environment: reading,
      post,
      region,
      pending,
      ancestors: [],
      copies: new Map(),
      built: 0,
      field: bindAny,
    };
    const state = bindInstance(
      new ObjectState(start.model.root, start.before, true),
      start,
      binding,
      posted,
      only,
      (start.model.root.mergesEdits || narrowing.merges === true) && !start.isNew,
    );
    return pending.isOpen || environment.choices.isOpen ? undefined : state;
  };
  let root = pass();
  while (!root) {
    await Promise.all([pending.answer(), environment.choices.load()]);
    root = pass();
  }
  if (post.oversized.some(({ refusedBy }) => !refusedBy)) throw pastLimit('fileBytes', settings.limits);

  const form = new BoundForm({
    root,
    environment,
    prefix,
    only,
    given: narrowing,
    isNew: start.isNew,
    post,
    posted,
    isUnfinished: post.hasCommand,
  });
  if (post.oversized.some(({ refusedBy }) => refusedBy === 'limits')) form.state.status = 413;
  const checks = judge(form, (strictness, scope) => validate(form, environment, settings, pending, strictness, scope));
  if (checks) await checks;
  return form;
}
