import type { Request } from 'express';
import type { AnyClass } from '../metadata/fields/field-type.js';
import type { RecordLinks } from '../rendering/page/page.js';
import { type Action, allActions, type Running, running } from './controllers/action.js';

/** A controller that has pages for the records of a class. */
export interface ServedModel {
  readonly type: AnyClass;
  /** The URL of a record's page, or without one of the blank form, if the request may have it. */
  linkTo(request: Request, asked: Running, record?: unknown): Promise<string | undefined>;
}

export const servedModels: WeakMap<object, ServedModel> = new WeakMap();

/** An action of the controller for a class. That of the page's own router comes first, and only a `crud` looks further. */
function servingAction({ services, action }: Running, type: AnyClass): Action | undefined {
  const serves = ({ instance }: Action): boolean => servedModels.get(instance)?.type === type;
  const among = (actions: readonly Action[]): Action | undefined =>
    actions.find((each) => each.instance === action.instance && serves(each)) ?? actions.find(serves);
  return among(action.siblings) ?? (servedModels.has(action.instance) ? among(allActions(services)) : undefined);
}

const BLANK = Symbol('the blank form');

class PageLinks implements RecordLinks {
  readonly #hrefs = new Map<AnyClass, Map<unknown, string | undefined>>();
  readonly #pending: Promise<void>[] = [];

  constructor(
    private readonly request: Request,
    private readonly page: Running,
  ) {}

  note(type: AnyClass, value: unknown): void {
    const hrefs = this.#hrefs.get(type) ?? new Map<unknown, string | undefined>();
    const record = value === undefined || value === null ? BLANK : value;
    this.#hrefs.set(type, hrefs);
    if (hrefs.has(record)) return;
    const action = servingAction(this.page, type);
    hrefs.set(record, undefined);
    const served = action && servedModels.get(action.instance);
    const link = served?.linkTo(
      this.request,
      { services: this.page.services, action: action as Action, outer: this.request },
      record === BLANK ? undefined : record,
    );
    // A related record comes without its own relations, which `can` may stumble over. A route may need other parameters.
    if (link)
      this.#pending.push(
        link.then(
          (href) => void hrefs.set(record, href),
          () => undefined,
        ),
      );
  }

  fetch(): Promise<void> | undefined {
    const pending = this.#pending.splice(0);
    return pending.length > 0 ? Promise.all(pending).then(() => undefined) : undefined;
  }

  hrefOf(type: AnyClass, value: unknown): string | undefined {
    return this.#hrefs.get(type)?.get(value);
  }

  addHrefOf(type: AnyClass): string | undefined {
    return this.#hrefs.get(type)?.get(BLANK);
  }
}

export function recordLinksFor(request: Request | undefined): RecordLinks | undefined {
  const page = request && running.get(request);
  return page && new PageLinks(request, page);
}
