import type { Aborter } from '../deadline.js';
import { withDeadline, withSignal } from '../deadline.js';
import { type Resolution, ResolveBatch } from '../lookups/batch.js';
import { type ClientSettings, LookupClient, NotAuthorized, type Parents } from '../lookups/client.js';
import type { LookupItem } from '../lookups/lookup.js';
import { Throttle } from '../lookups/throttle.js';
import { InputError } from '../metadata/decorators/shape.js';
import type { CompiledField } from '../metadata/fields/compiled-field.js';
import type { Environment } from '../metadata/instances/environment.js';
import { assertWithin, type Limits } from '../rules/limits.js';
import { FieldError } from '../text/field-error.js';

export const PENDING = Symbol('pending');
export const CHECK_FAILED = new FieldError('checkFailed');

/** For a text that was not looked into, since the post's token had expired. It comes back with no message. */
export const UNCHECKED = new FieldError('checkFailed');

const MATCHES_SOUGHT = 20;

/**
 * What binding must wait for. A pass over the model is synchronous: it notes its lookups and binders here and goes
 * on. They are then answered together, and the pass runs again with the answers, until none is open.
 */
export class PendingLookups {
  isOpen = false;
  #resolves: ResolveBatch | undefined;
  #answers: Map<unknown, Map<string, unknown>> | undefined;
  #queued: (() => Promise<unknown>)[] = [];
  #throttle: Throttle | undefined;
  #calls = 0;

  constructor(
    private readonly settings: ClientSettings & { readonly limits: Limits },
    private readonly environment: Environment,
    /** Whether nothing is to be asked. */
    readonly isMuted: boolean,
  ) {}

  get throttle(): Throttle {
    this.#throttle ??= new Throttle();
    return this.#throttle;
  }

  /** Counts calls to lookups and checks against the limit, before any of them is made. */
  count(more: number): void {
    this.#calls += more;
    assertWithin('calls', this.#calls + (this.#resolves?.size ?? 0), this.settings.limits);
  }

  resolve(lookup: string, parents: Parents, value: string): Resolution {
    this.#resolves ??= new ResolveBatch(
      this.settings,
      this.environment.context.request,
      this.environment.report,
      'binding',
      this.throttle,
    );
    const resolution = this.#resolves.get(lookup, parents, value);
    this.isOpen ||= resolution === 'pending';
    return resolution;
  }

  search(lookup: string, parents: Parents, term: string): LookupItem[] | FieldError | typeof PENDING {
    const client = new LookupClient(lookup, this.settings, this.environment.context.request);
    const request = JSON.stringify([parents, term]);
    if (!this.isMuted && !this.#answers?.get(lookup)?.has(request)) this.count(1);
    return this.#ask(lookup, lookup, request, () => client.search({ term, parents, limit: MATCHES_SOUGHT, offset: 0 }));
  }

  /** What a field's binder makes of a text. Each `asker` gets a value of its own. */
  parse(asker: object, { binder, containerType, name }: CompiledField, text: string): unknown {
    return this.#ask(binder, asker, text, async () => {
      const parse = (controller: Aborter): unknown =>
        binder?.parse(text, withSignal(this.environment.context, controller));
      return (
        (await withDeadline(`The binder of ${containerType.name}.${name}`, this.settings.timeout, parse)) ??
        new FieldError('invalid')
      );
    });
  }

  async answer(): Promise<void> {
    this.isOpen = false;
    this.count(0);
    await Promise.all([this.#resolves?.fetch(), ...this.#queued.splice(0).map((start) => start())]);
  }

  #ask<Answer>(
    callee: unknown,
    asker: unknown,
    request: string,
    start: () => Promise<Answer>,
  ): Answer | FieldError | typeof PENDING {
    if (this.isMuted) return UNCHECKED;
    this.#answers ??= new Map();
    const answers = this.#answers.get(asker) ?? new Map<string, unknown>();
    if (!answers.has(request)) {
      this.#answers.set(asker, answers.set(request, PENDING));
      this.isOpen = true;
      this.#queued.push(async () =>
        answers.set(request, await this.throttle.run(callee, start).catch((error: unknown) => this.#toError(error))),
      );
    }
    return answers.get(request) as Answer | FieldError | typeof PENDING;
  }

  #toError(error: unknown): FieldError {
    if (error instanceof InputError) return new FieldError('invalid', undefined, error.message);
    if (error instanceof NotAuthorized) return new FieldError('noMatch');
    this.environment.report(error);
    return CHECK_FAILED;
  }
}
