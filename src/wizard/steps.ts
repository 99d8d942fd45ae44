import type { CompiledModel } from '../metadata/compile/compiled-model.js';
import type { CompiledField } from '../metadata/fields/compiled-field.js';
import type { Text } from '../metadata/fields/context.js';
import type { Environment } from '../metadata/instances/environment.js';
import { textOf } from '../metadata/instances/environment.js';
import { splitPath } from '../metadata/paths.js';
import { isHiddenInput, isIncluded, isShown, variantFor } from '../offer/fields.js';
import type { Only } from '../offer/only.js';
/** A step that has something to show. */
export interface Step {
  /** Its group as the model writes it, or for a function the name of its first field. Pages and drafts name it by this. */
  readonly id: string;
  readonly name: string;
  readonly fields: readonly CompiledField[];
  /** Those of its fields that a person sees. */
  readonly shown: readonly CompiledField[];
  /** Its place among all steps, skipped ones too. */
  readonly place: number;
}

/** The id of the last page. */
export const REVIEW = '$review';

/** The steps of one instance. Fields with no group, and hidden inputs, go with the first. */
export class Steps {
  readonly all: Step[];
  readonly #places = new Map<string, number>();

  constructor(model: CompiledModel, instance: object, before: object, only: Only, environment: Environment) {
    const isSeen = (field: CompiledField): boolean =>
      isShown(field, instance, environment.context) && !isHiddenInput(field);
    const groups = new Map<Text<never> | undefined, CompiledField[]>();
    for (const declared of model.fields) {
      const field = variantFor(declared, instance, before, environment);
      const group = field.templateHint === 'HiddenInput' ? undefined : declared.group || undefined;
      if (isIncluded(field, only)) groups.set(group, [...(groups.get(group) ?? []), field]);
    }
    const loose = groups.get(undefined) ?? [];
    const named = [...groups].flatMap(([group, fields], place): Step[] => {
      const [first] = fields as [CompiledField];
      const id = typeof group === 'string' ? group : first.name;
      if (group !== undefined) this.#places.set(id, place);
      return group !== undefined && fields.some(isSeen)
        ? [{ id, place, fields, shown: fields.filter(isSeen), name: textOf(group, first, instance, environment) }]
        : [];
    });
    const [
      first = {
        id: '',
        place: -1,
        fields: [],
        shown: [],
        name: textOf(model.root.displayName, model.root, instance, environment),
      },
      ...rest
    ] = named;
    const review = { id: REVIEW, place: groups.size, fields: [], shown: [], name: environment.message('review') };
    this.#places.set(REVIEW, review.place);
    this.all = [
      { ...first, fields: [...loose, ...first.fields], shown: [...loose.filter(isSeen), ...first.shown] },
      ...rest,
      review,
    ];
  }

  /** The step of that id, or the next where it is skipped, or the first where there is none. */
  at(id: string | undefined): Step {
    const place = this.#places.get(id as string) ?? -1;
    return this.all.find((step) => step.place >= place) as Step;
  }

  after(id: string): Step {
    const place = this.#places.get(id) ?? -1;
    return this.all.find((step) => step.place > place) ?? this.at(REVIEW);
  }

  before(id: string): Step {
    const place = this.#places.get(id) ?? -1;
    return this.all.findLast((step) => step.place < place) ?? this.at(undefined);
  }

  /** The first that has a field with one of these paths. */
  holding(paths: readonly string[]): Step | undefined {
    return this.all.find((step) => paths.some((path) => holds(step, path)));
  }
}

export function holds({ fields }: Step, path: string): boolean {
  const [name] = splitPath(path);
  return fields.some((field) => field.name === name);
}
