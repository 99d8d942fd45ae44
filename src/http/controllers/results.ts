import type { Response } from 'express';
import type { TableSpec } from '../../tables/spec.js';

type Outcome =
  | {
      kind: 'view';
      name: string;
      model: unknown;
      data: Record<string, unknown> | undefined;
      layout?: boolean;
      merges?: boolean;
      /** The fields that the page draws and displays. */
      fields?: readonly string[];
      carried?: readonly [string, string][];
    }
  | { kind: 'page'; send(response: Response): Promise<void>; table: TableSpec }
  | { kind: 'json'; value: unknown; status: number }
  | { kind: 'redirect'; url: string; notice: string | undefined }
  | { kind: 'notFound' };

/** What `view`, `json`, `redirect` and `notFound` give an action or a filter to return. */
export class ActionResult {
  /** @internal */
  readonly outcome: Outcome;
  /** Which of the four it is, for filters. A table is a view. */
  readonly kind: 'view' | 'json' | 'redirect' | 'notFound';

  /** @internal */
  constructor(outcome: Outcome) {
    this.outcome = outcome;
    this.kind = outcome.kind === 'page' ? 'view' : outcome.kind;
  }
}

/** Renders a view by name, sought in the controller's folder and then in `views`. The model may be a `Form`. With `layout: false` it is a fragment. */
export function view(
  name: string,
  model?: unknown,
  data?: Record<string, unknown>,
  { layout }: { layout?: boolean } = {},
): ActionResult {
  return new ActionResult({ kind: 'view', name, model, data, layout });
}

/** Answers with JSON. */
export function json(value: unknown, { status = 200 }: { status?: number } = {}): ActionResult {
  return new ActionResult({ kind: 'json', value, status });
}

/** Answers 303. The next page shows the notice once. */
export function redirect(url: string, { notice }: { notice?: string } = {}): ActionResult {
  return new ActionResult({ kind: 'redirect', url, notice });
}

/** Answers 404, as returning null or undefined does. */
export function notFound(): ActionResult {
  return new ActionResult({ kind: 'notFound' });
}
