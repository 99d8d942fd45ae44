import type { Request } from 'express';
import type { AnyClass } from '../metadata/fields/field-type.js';
import type { RecordLinks } from '../rendering/page/page.js';
import { type Action, allActions, type Running, running } from './controllers/action.js';

/** The URL of a record's page, or without one of the blank form, if the request may have it. */
type LinkTo = (record: unknown) => Promise<string | undefined>;

/** A controller that has pages for the records of a class. */
export interface ServedModel {
  readonly type: AnyClass;
  linksFor(request: Request, asked: Running): LinkTo;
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
  readonly #types = new Map<AnyClass, { linkTo: LinkTo | undefined; hrefs: Map<unknown, string | undefined> }>();
  readonly #pending: Promise<void>[] = [];

  constructor(
    private readonly request: Request,
    private readonly page: Running,
  ) {}

  #linksTo(type: AnyClass): LinkTo | undefined {
    const { request, page } = this;
    const action = servingAction(page, type);
    return (
      action &&
      servedModels.get(action.instance)?.linksFor(request, { services: page.services, action, outer: request })
    );
  }

  note(type: AnyClass, value: unknown): void {
    const known = this.#types.get(type) ?? { linkTo: this.#linksTo(type), hrefs: new Map() };
    const { linkTo, hrefs } = known;
    const record = value ?? BLANK;
    this.#types.set(type, known);
    if (!linkTo || hrefs.has(record)) return;
    hrefs.set(record, undefined);
    // A related record comes without its own relations, which `can` may stumble over. A route may need other parameters.
    this.#pending.push(
      linkTo(value ?? undefined).then(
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
    return this.#types.get(type)?.hrefs.get(value);
  }

  addHrefOf(type: AnyClass): string | undefined {
    return this.#types.get(type)?.hrefs.get(BLANK);
  }
}

export function recordLinksFor(request: Request | undefined): RecordLinks | undefined {
  const page = request && running.get(request);
  return page && new PageLinks(request, page);
}
