import type { Decorator } from '../fields/field-options.js';
import 'reflect-metadata';
import { CODE_FOLDER } from '../../package-files.js';
import type { FieldBuilder } from '../fields/compiled-field.js';
import type { AnyClass } from '../fields/field-type.js';
import { ModelError } from '../model-error.js';

// Standard decorators get `context.metadata` only where this symbol exists, and Node lacks it.
(Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata');

/** A decorator, or the function that makes one, such as `Required`. */
export type DecoratorSource = (...args: never[]) => unknown;

/** What one use of a decorator recorded. */
export interface Annotation {
  readonly source: DecoratorSource;
  readonly args: readonly unknown[];
  /** A subclass's annotation replaces inherited ones of the same kind. Without a kind, it adds to them. */
  readonly kind?: unknown;
  /** Its effect on a field. Annotations for controllers have none. */
  readonly apply?: (field: FieldBuilder) => void;
  readonly decorator: Decorator;
  readonly location?: string;
  /** Counts up as decorators are made, which is in the order they are written. */
  readonly serial: number;
}

interface Member {
  isMethod: boolean;
  /** Standard decorators run on getters and methods before they run on any field. */
  ranEarly?: boolean;
  annotations: Annotation[];
  parameters: Annotation[][];
}

/** The key under which a class's own annotations are kept among those of its members. */
export const CLASS = Symbol('class');
type Members = Map<string | typeof CLASS, Member>;

// Keyed by the class, or under standard decorators by its metadata object.
const declared = new WeakMap<object, Members>();
const annotationsByDecorator = new WeakMap<Decorator, Annotation>();

/**
 * `revision` tells caches that an annotation was added. The `check` command sets `traced`: annotations
 * then note their line, and what they are put on is collected there.
 */
export const annotating: { revision: number; traced?: Map<object, Members> } = { revision: 0 };

let made = 0;

function callerLocation(): string | undefined {
  const places = [...(new Error().stack ?? '').matchAll(/^\s+at (?:async )?(?:.*? \()?(.+:\d+):\d+\)?$/gm)].map(
    (match) => match[1] as string,
  );
  return places.find(
    (place) => !place.startsWith(CODE_FOLDER.href) && !place.startsWith(decodeURI(CODE_FOLDER.pathname)),
  );
}

function memberOf(owner: object, name: unknown, isMethod: boolean): Member {
  if (typeof name !== 'string' && name !== CLASS) throw new ModelError('A field needs a plain name, not a symbol.');
  const members: Members = declared.get(owner) ?? new Map();
  const member = members.get(name) ?? { isMethod, annotations: [], parameters: [] };
  declared.set(owner, members.set(name, member));
  annotating.revision++;
  annotating.traced?.set(owner, members);
  return member;
}

function listFor(source: DecoratorSource, target: object | undefined, key: unknown, detail: unknown): Annotation[] {
  const standard =
    typeof key === 'object' && key !== null ? (key as ClassMemberDecoratorContext | ClassDecoratorContext) : undefined;
  const name = standard ? (standard.kind === 'class' ? CLASS : standard.name) : (key ?? CLASS);
  const isHidden = standard
    ? standard.kind !== 'class' && (standard.static || standard.private)
    : typeof target === 'function';
  if (name !== CLASS && isHidden) {
    throw new ModelError(`@${source.name} is on ${String(name)}, which is static or private. Make it a public member.`);
  }
  if (standard) {
    if (!standard.metadata)
      throw new ModelError('Standard decorators need decorator metadata. Use TypeScript 5.2 or later.');
    const member = memberOf(standard.metadata, name, standard.kind === 'method');
    member.ranEarly = standard.kind !== 'field';
    return member.annotations;
  }
  const owner = typeof target === 'function' ? target : (target as object).constructor;
  if (typeof detail !== 'number') {
    return memberOf(owner, name, typeof (detail as PropertyDescriptor | undefined)?.value === 'function').annotations;
  }
  const { parameters } = memberOf(owner, name, true);
  parameters[detail] ??= [];
  return parameters[detail];
}

export function annotate(
  facts: Omit<Annotation, 'decorator' | 'location' | 'serial' | 'source'> & { source?: DecoratorSource },
): Decorator {
  // Decorators run from the last written to the first.
  const decorator: Decorator = (target, key, detail) => {
    listFor(annotation.source, target, key, detail).unshift(annotation);
  };
  const annotation: Annotation = {
    ...facts,
    source: facts.source ?? decorator,
    decorator,
    serial: ++made,
    location: annotating.traced ? callerLocation() : undefined,
  };
  annotationsByDecorator.set(decorator, annotation);
  return decorator;
}

/** A decorator for fields that replaces inherited uses of the same `source`. */
export function fieldDecorator(
  source: DecoratorSource,
  args: unknown[],
  apply: (field: FieldBuilder) => void,
): Decorator {
  return annotate({ source, args, kind: source, apply });
}

export function annotationOf(decorator: Decorator): Annotation {
  const annotation = annotationsByDecorator.get(decorator);
  if (annotation) return annotation;
  const name = decorator?.name || 'Required';
  throw new ModelError(
    `Expected a decorator of express-editorfor. Call it, as in ${name}(), or make one with defineDecorator.`,
  );
}

/** Later annotations added to earlier ones, which lose only those of a kind that is given again. */
export function override(earlier: readonly Annotation[], later: readonly Annotation[]): Annotation[] {
  return [...earlier.filter(({ kind }) => kind === undefined || !later.some((each) => each.kind === kind)), ...later];
}

/** A class and its bases, the class first. */
export function lineageOf(type: AnyClass): AnyClass[] {
  const base = Object.getPrototypeOf(type) as AnyClass;
  return base.prototype ? [type, ...lineageOf(base)] : [type];
}

function inWrittenOrder(members: Members | undefined): [string | typeof CLASS, Member][] {
  const serialOf = ({ annotations }: Member): number => Math.max(...annotations.map(({ serial }) => serial));
  const ordered = [...(members ?? [])].filter(([, { ranEarly }]) => !ranEarly);
  for (const early of [...(members ?? [])].filter(([, { ranEarly }]) => ranEarly)) {
    const next = ordered.findIndex(([, member]) => !member.ranEarly && serialOf(member) > serialOf(early[1]));
    ordered.splice(next < 0 ? ordered.length : next, 0, early);
  }
  return ordered;
}

/** The annotated members of a class with all it inherits, base class first. */
export function membersOf(type: AnyClass): Members {
  const merged: Members = new Map();
  for (const each of lineageOf(type).reverse()) {
    const metadata = Object.hasOwn(each, Symbol.metadata) ? each[Symbol.metadata] : null;
    for (const [name, member] of [metadata ?? {}, each].flatMap((owner) => inWrittenOrder(declared.get(owner)))) {
      merged.set(name, { ...member, annotations: override(merged.get(name)?.annotations ?? [], member.annotations) });
    }
  }
  return merged;
}

/** A decorator for what the adapters know of a field, and no public decorator says. */
export const setting = (apply: (field: FieldBuilder) => void): Decorator => annotate({ args: [], apply });
