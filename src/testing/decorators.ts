import { declarationsOf, propertiesOf, sampleOf } from '../metadata/compile/declarations.js';
import { Registry } from '../metadata/compile/registry.js';
import { type Annotation, CLASS, type DecoratorSource, membersOf } from '../metadata/decorators/annotations.js';
import type { AnyClass } from '../metadata/fields/field-type.js';
import { type AnySelector, type Path, segmentsOf } from '../metadata/paths.js';
import { didYouMean } from '../text/nearest.js';

/** One use of a decorator. */
export interface DecoratorUse {
  /** The function that made it, such as `Length`; for one of your own, its `source` or else itself. */
  readonly decorator: DecoratorSource;
  readonly args: readonly unknown[];
}

type Member<Instance> = (keyof Instance & string) | Path<Instance> | ((instance: Instance) => unknown);

/** A field or an action; or, under legacy decorators, `[action, position]` for one of its parameters. */
type MemberSelector<Instance> = Member<Instance> | readonly [action: Member<Instance>, parameter: number];

type Chosen = AnySelector | readonly [AnySelector, number] | undefined;

const models = new Registry();

function annotationsAt(root: AnyClass, selector: Chosen): readonly Annotation[] {
  const [path, parameter] = Array.isArray(selector) ? selector : [selector];
  const segments = path === undefined ? [] : segmentsOf(path);
  const type = segments.length > 1 ? models.locate(models.model(root).root, segments).compiled.containerType : root;
  const members = membersOf(type);
  const shared = members.get(CLASS)?.annotations ?? [];
  const name = segments.at(-1);
  if (name === undefined) return shared;
  const member = members.get(name);
  if (parameter !== undefined) return member?.parameters[parameter] ?? [];
  // What guards a controller guards each of its actions.
  if (member?.isMethod) return [...shared.filter(({ kind }) => kind === undefined), ...member.annotations];
  const sample = sampleOf(type);
  const annotations =
    declarationsOf(type, sample).find((field) => field.name === name)?.annotations ?? member?.annotations;
  if (annotations || !sample || name in sample) return annotations ?? [];
  const known = [...propertiesOf(type, sample), ...Object.getOwnPropertyNames(type.prototype)];
  throw new TypeError(`${type.name} has no member "${name}".${didYouMean(name, known)}`);
}

/**
 * The decorators of a class, a field, an action or a parameter, inherited and borrowed ones too. An action
 * also has the filters and middleware of its class.
 */
export function decoratorsOf<Instance>(
  type: AnyClass<Instance>,
  selector?: MemberSelector<NoInfer<Instance>>,
): DecoratorUse[] {
  return annotationsAt(type, selector as Chosen).map(({ source, args }) => ({ decorator: source, args }));
}

/**
 * Whether `decoratorsOf` includes a decorator.
 *
 * @example expect(hasDecorator(AccountsController, (c) => c.save, SignedIn)).toBe(true);
 */
export function hasDecorator(type: AnyClass, decorator: DecoratorSource): boolean;
export function hasDecorator<Instance>(
  type: AnyClass<Instance>,
  selector: MemberSelector<NoInfer<Instance>> | undefined,
  decorator: DecoratorSource,
): boolean;
export function hasDecorator(type: AnyClass, ...rest: unknown[]): boolean {
  const wanted = rest.pop();
  return annotationsAt(type, rest[0] as Chosen).some(
    ({ source, decorator }) => source === wanted || decorator === wanted,
  );
}
