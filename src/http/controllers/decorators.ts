import type { Request, RequestHandler, Response } from 'express';
import type { Form } from '../../binding/form.js';
import type { DecoratorSource } from '../../metadata/decorators/annotations.js';
import { annotate } from '../../metadata/decorators/annotations.js';
import type { Decorator } from '../../metadata/fields/field-options.js';
import type { ModelClass } from '../../metadata/fields/field-type.js';
import type { ModelOptions } from '../model-options.js';

/** What an action is called with. Name its route parameters as `ActionContext<'id'>` to have them checked. */
export interface ActionContext<Parameter extends string = string> {
  readonly request: Request;
  readonly response: Response;
  readonly params: Readonly<Record<Parameter, string>>;
  readonly query: Request['query'];
  /** `forms.bind` for this request. Null or undefined, such as a record that was not found, answers 404. */
  bind<Model extends object>(
    subject: ModelClass<Model> | Model | null | undefined,
    options?: ModelOptions<NoInfer<Model>>,
  ): Promise<Form<Model>>;
}

/** Runs around an action. `next()` gives the action's result; return that, or another. */
export type Filter = (context: ActionContext, next: () => Promise<unknown>) => unknown;

/**
 * The path that a class's routes start with. Its views are in a folder named after the class
 * (`order-lines` for `OrderLinesController`), unless `views` names another.
 */
export function Controller(path = '/', options: { views?: string } = {}): Decorator {
  return annotate({ source: Controller, args: [path, options], kind: Controller });
}

const route = (source: DecoratorSource, path: string): Decorator => annotate({ source, args: [path], kind: source });

/** Makes a method the action for GET at a path. */
export function Get(path = '/'): Decorator {
  return route(Get, path);
}

/** Makes a method the action for POST at a path. */
export function Post(path = '/'): Decorator {
  return route(Post, path);
}

/** Makes a method the action for PUT at a path. */
export function Put(path = '/'): Decorator {
  return route(Put, path);
}

/** Makes a method the action for PATCH at a path. */
export function Patch(path = '/'): Decorator {
  return route(Patch, path);
}

/** Makes a method the action for DELETE at a path. */
export function Delete(path = '/'): Decorator {
  return route(Delete, path);
}

/** Runs Express middleware before an action, or before every action of a class. */
export function Use(...middleware: (RequestHandler | readonly RequestHandler[])[]): Decorator {
  return annotate({ source: Use, args: middleware.flat() });
}

export const filtersByDecorator = new WeakMap<Decorator, Filter>();

/**
 * Makes a decorator that wraps an action, or every action of a class. Where a function makes it, pass
 * that function as `source`, and `hasDecorator` knows it by that.
 *
 * @example const SignedIn = defineFilter(({ response }, next) => (response.locals.user ? next() : redirect('/login')));
 */
export function defineFilter(filter: Filter, source?: DecoratorSource): Decorator {
  const decorator = annotate({ source, args: [] });
  filtersByDecorator.set(decorator, filter);
  return decorator;
}
