import type { MapView, StateView } from '../../binding/form-view.js';
import { newBuilder } from '../../metadata/compile/builder.js';
import { compileField } from '../../metadata/compile/compile-field.js';
import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import { type AnyClass, entriesOf } from '../../metadata/fields/field-type.js';
import { subtypesOf } from '../../metadata/fields/subtypes.js';
import { itemPath, memberPath, WIRE } from '../../metadata/paths.js';
import { freshKeys, isFixed } from '../../offer/rows.js';
import { BoundField, type RowPosition } from './bound-field.js';
import { type FieldName, joinNames, nameFrom } from './field-name.js';
import type { Content, FieldScope } from './scope.js';

type Scope = FieldScope<BoundField>;

const KEY_FIELD = compileField(newBuilder(Object, WIRE.key), { kind: 'scalar', type: String }, '');

/** The rows of a list or a dictionary. */
export class BoundList implements Content<BoundField> {
  #rows: BoundField[] | undefined = undefined;
  #byKey: Map<string | undefined, BoundField> | undefined = undefined;
  /** What has been asked for beside its rows: the blank row, the fields for keys, and items picked by a selector. */
  readonly #others = new Map<unknown, BoundField>();
  #name: FieldName | undefined = undefined;
  #isNoted = false;

  constructor(readonly field: BoundField) {}

  get children(): readonly BoundField[] {
    this.#rows ??= this.field.compiled.shape === 'map' ? this.#mapRows() : this.#listRows();
    return this.#rows;
  }

  /** Whether a post may add, remove and move rows. */
  get isResizable(): boolean {
    return !this.field.isLocked && !isFixed(this.field.compiled, this.field.only);
  }

  /** True the first time, for whoever is to write the note of its rows. */
  claimNote(): boolean {
    const wasNoted = this.#isNoted;
    this.#isNoted = true;
    return !wasNoted;
  }

  /** The row that the script copies to add one. It replaces the placeholder in its names and ids with a new key. */
  get blankRow(): BoundField | undefined {
    if (!this.isResizable || !this.field.mayDrawAhead) return undefined;
    return this.#other('blank', () => {
      const item = this.field.compiled.item as CompiledField;
      const { templateDepth } = this.field.scope;
      const type = item.shape === 'object' ? (subtypesOf(item)[0]?.[1] ?? item.type) : undefined;
      const value = type && this.field.page.environment.models.model(type as AnyClass).create();
      const mapKey = this.field.compiled.shape === 'map' ? '' : undefined;
      return this.#row(this.field.inner(templateDepth + 1), value, -1, `__row${templateDepth}__`, undefined, mapKey);
    });
  }

  /** The field that edits the key of one of a dictionary's rows. */
  keyFieldOf({ row, scope }: BoundField): BoundField | undefined {
    if (row?.mapKey === undefined) return undefined;
    return this.#other(row, () => {
      const { cache, page } = this.field;
      const nameFor = (key = ''): string => memberPath(itemPath('', key), WIRE.key);
      const own = this.field.inner(scope.templateDepth, page.environment.message('key'));
      const name = this.#nameOf(nameFor(row.wireKey), nameFor(row.mapKey), true);
      return new BoundField(own, KEY_FIELD, cache.all.top(KEY_FIELD, 'row'), name, row.mapKey);
    });
  }

  rowWithKey(key: string): BoundField | undefined {
    this.#byKey ??= new Map(this.children.map((each) => [each.row?.mapKey, each]));
    return this.#byKey.get(key);
  }

  /** The item that a selector picks, which need not exist yet. In a dictionary it is named `prices[eur]`. */
  itemAt(segment: string): BoundField {
    const at = Number(segment);
    if (this.field.compiled.shape === 'list')
      return (
        this.children[at] ?? this.#other(`[${segment}`, () => this.#row(this.field.inner(), undefined, at, segment))
      );
    const { value, state } = this.rowWithKey(segment) ?? {};
    return this.#other(`[${segment}`, () =>
      this.#item(this.field.inner(undefined, segment), itemPath('', segment), segment, value, state),
    );
  }

  #other(key: unknown, make: () => BoundField): BoundField {
    if (!this.#others.has(key)) this.#others.set(key, make());
    return this.#others.get(key) as BoundField;
  }

  #nameOf(text: string, path: string, mayClash: boolean): FieldName {
    this.#name ??= this.field.fullName;
    return joinNames(this.#name, nameFrom(text, path, mayClash));
  }

  #item(
    scope: Scope,
    name: string,
    key: string | number,
    value: unknown,
    state?: StateView,
    row?: RowPosition,
  ): BoundField {
    const item = this.field.compiled.item as CompiledField;
    const isNumbered = this.field.compiled.shape === 'list' && row && (row.at < 0 || row.wireKey === String(row.at));
    return new BoundField(
      scope,
      item,
      this.field.cache.all.top(item, 'row'),
      this.#nameOf(name, itemPath('', key), !isNumbered),
      value,
      state,
      row,
    );
  }

  #row(scope: Scope, value: unknown, at: number, wireKey: string, state?: StateView, mapKey?: string): BoundField {
    const name = itemPath('', wireKey);
    const row = { name: this.field.name + name, wireKey, at, mapKey };
    if (mapKey === undefined) return this.#item(scope, name, at, value, state, row);
    const label = this.isResizable ? this.field.page.environment.message('value') : mapKey;
    const own = this.field.inner(scope.templateDepth, label);
    return this.#item(own, memberPath(name, WIRE.value), mapKey, value, state, row);
  }

  /** A posted row keeps the key it came with, so that the next post finds the same stored row. */
  #listRows(): BoundField[] {
    const values: unknown[] = Array.isArray(this.field.value) ? Array.from(this.field.value) : [];
    const scope = this.field.inner();
    const posted =
      this.field.state?.shape === 'list' && !this.field.state.isOneControl ? this.field.state.rows : undefined;
    if (!posted) return values.map((value, at) => this.#row(scope, value, at, String(at)));
    const inPlace = values.map((value, at) =>
      posted[at] && Object.is(posted[at].state.value, value) ? posted[at] : undefined,
    );
    // The handler may have moved, added or replaced rows.
    const moved = new Map(posted.filter((row, at) => inPlace[at] !== row).map((row) => [row.state.value, row]));
    const fresh = freshKeys(posted.map(({ wireKey }) => wireKey));
    const present = new Set(values);
    return values.map((value, at) => {
      const replaced =
        posted.length === values.length && !present.has(posted[at]?.state.value) ? posted[at] : undefined;
      const row = inPlace[at] ?? moved.get(value) ?? replaced;
      moved.delete(value);
      return this.#row(scope, value, at, row?.wireKey ?? fresh(), row?.state);
    });
  }

  #mapRows(): BoundField[] {
    const values = new Map(entriesOf(this.field.value));
    const scope = this.field.inner();
    const posted = (this.field.state as MapView | undefined)?.rows?.filter(
      ({ keyError, key }) => keyError ?? values.has(key),
    );
    if (!posted) return [...values].map(([key, value], at) => this.#row(scope, value, at, String(at), undefined, key));
    const rows = posted.map(({ key, keyError, wireKey, state }, at) =>
      this.#row(scope, keyError ? state.value : values.get(key), at, wireKey, state, key),
    );
    const fresh = freshKeys(posted.map(({ wireKey }) => wireKey));
    for (const { key } of posted) values.delete(key);
    return [
      ...rows,
      ...[...values].map(([key, value], at) => this.#row(scope, value, rows.length + at, fresh(), undefined, key)),
    ];
  }
}

export const listIn = ({ content }: BoundField): BoundList | undefined =>
  content instanceof BoundList ? content : undefined;

/** The list that a field is a row of. */
export function listOf({ row, scope }: BoundField): BoundList | undefined {
  return row && scope.parent && listIn(scope.parent);
}
