import { inspect } from 'node:util';
import { withDeadline } from '../deadline.js';
import type { ClientSettings } from '../lookups/client.js';
import { LookupClient, NotAuthorized } from '../lookups/client.js';
import type { LookupItem } from '../lookups/lookup.js';
import { Throttle } from '../lookups/throttle.js';
import { leafOf } from '../metadata/compile/compile-field.js';
import type { CompiledField } from '../metadata/fields/compiled-field.js';
import type { AnyModel } from '../metadata/fields/context.js';
import type { ChoiceFunction, ChoiceLookup, Option } from '../metadata/fields/field-options.js';
import { typeOfValue } from '../metadata/fields/field-type.js';
import type { ChoiceProvider, Environment } from '../metadata/instances/environment.js';
import { fieldContext } from '../metadata/instances/environment.js';
import { parentsOf } from '../metadata/instances/value-text.js';
import { ModelError } from '../metadata/model-error.js';
import type { Limits } from '../rules/limits.js';
import { assertWithin } from '../rules/limits.js';

/** More than a person can choose among, or a page should carry. */
export const MOST_CHOICES = 1000;

/** The options of a list that is still to come, or that could not be had. */
export const LOADING: readonly Option[] = [];
export const FAILED: readonly Option[] = [];

/** The options of one page or post. Each lookup is asked once for each set of parents, whatever the number of rows. */
export class ChoiceLoader implements ChoiceProvider {
  #known: Map<unknown, Map<string, readonly Option[] | LookupItem[]>> | undefined = undefined;
  #options: Map<unknown, Map<CompiledField, readonly Option[]>> | undefined = undefined;
  /** Those that are the same for every instance, which each cell of a table asks for. */
  #forAll: Map<CompiledField, readonly Option[]> | undefined = undefined;
  #waiting: (() => Promise<void>)[] = [];
  #calls = 0;

  constructor(
    private readonly environment: Environment,
    private readonly settings: ClientSettings & { readonly limits: Limits },
  ) {}

  get isOpen(): boolean {
    return this.#waiting.length > 0;
  }

  async load(): Promise<void> {
    const throttle = new Throttle();
    await Promise.all(this.#waiting.splice(0).map((start) => throttle.run(undefined, start)));
  }

  optionsOf(compiled: CompiledField, container: object): readonly Option[] {
    const source = compiled.choices as ChoiceFunction | ChoiceLookup;
    if (typeof source === 'function') return this.#fromFunction(source, compiled, container);
    const options = this.#forAll?.get(compiled) ?? this.#fromLookup(source, compiled, container);
    if (source.dependsOn.length === 0 && options !== LOADING)
      this.#forAll = (this.#forAll ?? new Map()).set(compiled, options);
    return options;
  }

  #fromLookup({ lookup }: ChoiceLookup, compiled: CompiledField, container: object): readonly Option[] {
    const { environment, settings } = this;
    const model = environment.models.model(typeOfValue(container) ?? compiled.containerType);
    const parents = parentsOf(compiled, container, model, environment);
    const items = this.#ask(lookup, JSON.stringify(parents), async () => {
      const found = await new LookupClient(lookup, settings, environment.context.request).list(
        parents,
        MOST_CHOICES + 1,
      );
      if (found.length <= MOST_CHOICES) return found;
      throw new ModelError(
        `${compiled.containerType.name}.${compiled.name} has more than 1,000 choices. Write @AutoComplete('${lookup}') instead.`,
      );
    });
    if (items === LOADING || items === FAILED) return items as readonly Option[];
    this.#options ??= new Map();
    const byField = this.#options.get(items) ?? new Map<CompiledField, readonly Option[]>();
    const item = leafOf(compiled);
    const toOption = (each: LookupItem): Option => ({
      value: valueOfItem(item, each, lookup),
      label: each.label,
      token: String(each.value),
      disabled: each.disabled,
    });
    if (!byField.has(item)) this.#options.set(items, byField.set(item, (items as LookupItem[]).map(toOption)));
    return byField.get(item) as readonly Option[];
  }

  #fromFunction(source: ChoiceFunction, compiled: CompiledField, container: object): readonly Option[] {
    const call = (): ReturnType<ChoiceFunction> =>
      source(container as never, fieldContext(compiled, this.environment.context));
    const first = this.#known?.has(source) ? undefined : call();
    if (Array.isArray(first)) return first;
    // It is awaited only once loading starts, and must not count as unhandled till then.
    (first as Promise<unknown> | undefined)?.catch(() => undefined);
    // Binding works on a new copy in each pass, so an instance is known by its values.
    const key =
      source.length === 0
        ? ''
        : inspect(
            { ...this.#valuesOf(container, compiled), [compiled.name]: undefined },
            { depth: 3, maxArrayLength: null, maxStringLength: null, sorted: true },
          );
    const what = `The Choices of ${compiled.containerType.name}.${compiled.name}`;
    return this.#ask(source, key, () =>
      withDeadline(what, this.settings.timeout, () => first ?? call()),
    ) as readonly Option[];
  }

  #valuesOf(container: object, { containerType }: CompiledField): object {
    const { fields } = this.environment.models.model(containerType);
    const simple = Object.entries(container).filter(([, value]) => value !== Object(value));
    return Object.fromEntries([...simple, ...fields.map(({ name }) => [name, (container as AnyModel)[name]])]);
  }

  #ask(
    source: unknown,
    key: string,
    start: () => Promise<readonly Option[] | LookupItem[]>,
  ): readonly Option[] | LookupItem[] {
    this.#known ??= new Map();
    const answers = this.#known.get(source) ?? new Map<string, readonly Option[] | LookupItem[]>();
    if (!answers.has(key)) {
      assertWithin('calls', ++this.#calls, this.settings.limits);
      this.#known.set(source, answers.set(key, LOADING));
      this.#waiting.push(
        async () => void answers.set(key, await start().catch((error: unknown) => this.#failed(error))),
      );
    }
    return answers.get(key) as readonly Option[];
  }

  #failed(error: unknown): readonly Option[] {
    if (error instanceof ModelError) throw error;
    if (error instanceof NotAuthorized) return [];
    this.environment.report(error);
    return FAILED;
  }
}

/** What a field holds when a lookup's item is picked. A binder makes its own of the item's value. */
export function valueOfItem(compiled: CompiledField, item: LookupItem, lookup: string): unknown {
  if (!compiled.isRelation)
    return item.value === '' || compiled.binder
      ? item.value
      : compiled.converter.parse(String(item.value), { timeZone: 'UTC' });
  if (item.entity) return item.entity;
  throw new ModelError(
    `${compiled.containerType.name}.${compiled.name} holds a ${compiled.type.name}, but the items of the lookup "${lookup}" have none. Write { value, label, entity }.`,
  );
}
