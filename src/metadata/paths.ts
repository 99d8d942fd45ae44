// One path links a field's name, id, binding, errors and redisplay.

type Leaf = string | number | boolean | bigint | symbol | Date | File | ((...args: never[]) => unknown);

type Below<Value, Depth extends unknown[]> = Value extends Leaf
  ? ''
  : Depth['length'] extends 4
    ? '' | `.${string}` | `[${string}`
    : Value extends readonly (infer Item)[]
      ? '' | `[${number}]${Below<NonNullable<Item>, [...Depth, 0]>}`
      : Value extends ReadonlyMap<string, unknown>
        ? '' | `[${string}`
        : string extends keyof Value
          ? '' | `[${string}`
          : '' | `.${Paths<Value, [...Depth, 0]>}`;

type Paths<Model, Depth extends unknown[]> = [keyof Model] extends [never]
  ? string
  : {
      [Name in keyof Model & string]-?: Model[Name] extends (...args: never[]) => unknown
        ? never
        : `${Name}${Below<NonNullable<Model[Name]>, Depth>}`;
    }[keyof Model & string];

/** The paths of a model, such as `'address.city'` and `'lines[0].qty'`. TypeScript checks five levels. */
export type Path<Model> = Paths<Model, []>;

/** Picks a field: `m => m.address.city`, or `'address.city'`. The empty path is the model itself. */
export type Selector<Model> = Path<Model> | '' | ((model: Model) => unknown);

export type AnySelector = string | ((model: never) => unknown);

const DOT = 46;
const OPEN = 91;

/** Where the segment that starts at `at` ends. */
export function segmentEnd(path: string, at: number): number {
  if (path.charCodeAt(at) === OPEN) return path.indexOf(']', at) + 1 || path.length;
  let end = at + 1;
  while (end < path.length && path.charCodeAt(end) !== DOT && path.charCodeAt(end) !== OPEN) end++;
  return end;
}

/** A segment without its dot or its brackets. */
export function segmentAt(path: string, at: number, end: number): string {
  const first = path.charCodeAt(at);
  if (first === OPEN) return path[end - 1] === ']' ? path.slice(at + 1, end - 1) : path.slice(at);
  return path.slice(at > 0 && first === DOT ? at + 1 : at, end);
}

/** Splits `a.b[c][]` into `a`, `b`, `c` and `''`. Any text gives segments, in linear time. */
export function splitPath(path: string): string[] {
  const segments: string[] = [];
  for (let at = 0, end = 0; at < path.length; at = end) {
    end = segmentEnd(path, at);
    segments.push(segmentAt(path, at, end));
  }
  return segments;
}

export const memberPath = (parent: string, name: string): string => (parent === '' ? name : `${parent}.${name}`);

export const itemPath = (parent: string, key: string | number): string => `${parent}[${key}]`;

export const idOf = (name: string): string => name.replace(/\W/g, '_');

/** What the selector that is running has read. One proxy serves all, since making one takes longer than the rest. */
let recorded: string[] | undefined;
const recorder: object = new Proxy(
  {},
  {
    get(_, name) {
      if (typeof name === 'symbol') throw new TypeError();
      recorded = recorded ? [...recorded, name] : [name];
      return recorder;
    },
  },
);

export function segmentsOf(selector: AnySelector): string[] {
  if (typeof selector === 'string') return splitPath(selector);
  const outer = recorded;
  try {
    recorded = undefined;
    if (selector(recorder as never) === recorder) return recorded ?? [];
  } catch {
    // Reported below, in terms of the selector.
  } finally {
    recorded = outer;
  }
  throw new TypeError(
    `The selector ${String(selector)} does more than pick a field. Write it like m => m.address.city.`,
  );
}

/**
 * The path that a selector picks.
 *
 * @example pathOf<Order>((m) => m.address.city) // 'address.city'
 */
export function pathOf<Model>(selector: (model: Model) => unknown): string {
  const isName = (segment: string): boolean => /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(segment);
  return segmentsOf(selector).reduce((path, segment) => (isName(segment) ? memberPath : itemPath)(path, segment), '');
}

/** The last segments of names that carry something other than a field's value. */
export const WIRE = {
  /** `lines.index=k` lists the rows in order. */
  index: 'index',
  /** `device.$type=disk` picks the subtype. */
  type: '$type',
  /** `country.label` is the visible text of an autocomplete, and `country.choice` an offered match. */
  label: 'label',
  choice: 'choice',
  /** `photo.remove=true` drops the stored file. */
  dropFile: 'remove',
  /** `prices[0].Key` and `prices[0].Value` are one entry of a dictionary. */
  key: 'Key',
  value: 'Value',
  /** What the page showed: for a list a note of its rows, and for an autocomplete the label of its value. */
  shown: '$shown',
  /** `password.$again` says that a password was typed into the form before it came back. */
  again: '$again',
  /** `price.$plain` says that the control is a browser's number box, which posts in no locale. */
  plain: '$plain',
  /** The value of the submit button that was pressed. */
  button: '$button',
  /** Under `MergeEdits`: digests of what the page showed in an object's fields, or in a list's rows. */
  was: '$was',
  /** The signature of a `Signed` value. */
  signed: '$signed',
  /** The token of a file that is kept, and the name under which that file then joins the post. */
  kept: '$kept',
  keptFile: '$file',
  /** `password.$held` says that the password travels on, encrypted, and need not be typed again. */
  held: '$held',
} as const;

/** The last segments of the names of the buttons that reshape a form without saving it. */
export const COMMANDS = { add: '$add', remove: '$remove', up: '$up', down: '$down', changeType: '$change' } as const;

const COMMAND_NAMES = new Set<string>(Object.values(COMMANDS));

/** Whether a posted name is that of such a button. */
export function isCommand(name: string): boolean {
  return name.includes('$') && COMMAND_NAMES.has(splitPath(name).at(-1) as string);
}

/** What an object holds at a path of property names, such as `artist.name`. */
export const propertyAtPath = (object: object, path: string): unknown =>
  path
    .split('.')
    .reduce<unknown>((holder, name) => (holder as Record<string, unknown> | null | undefined)?.[name], object);
