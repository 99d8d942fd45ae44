import type { MapView, StateView } from '../../binding/form-view.js';
import { newBuilder } from '../../metadata/compile/builder.js';
import { compileField } from '../../metadata/compile/compile-field.js';
import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import { type AnyClass, entriesOf } from '../../metadata/fields/field-type.js';
import { subtypesOf } from '../../metadata/fields/subtypes.js';
import { itemPath, memberPath, WIRE } from '../../metadata/paths.js';
import { freshKeys, isFixed } from '../../offer/rows.js';
import { type FieldName, joinNames, nameFrom } from '../markup/field-name.js';
import { BoundField, type Content, type FieldScope, type RowPosition } from './bound-field.js';

/** A row before it has its name. */
type RowParts = Omit<RowPosition, 'name'> & { readonly value: unknown; readonly state?: StateView };

const KEY_FIELD = compileField(newBuilder(Object, WIRE.key), { kind: 'scalar', type: String }, '');

/** The rows of a list or a dictionary. */
export class BoundList implements Content {
  #rows: BoundField[] | undefined = undefined;
  #byKey: Map<string | undefined, BoundField> | undefined = undefined;
  /** What has been asked for beside its rows: the blank row, the fields for keys, and items picked by a selector. */
  readonly #others = new Map<unknown, BoundField>();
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
      return this.#row(this.field.inner({ templateDepth: templateDepth + 1 }), {
        value,
        at: -1,
        wireKey: `__row${templateDepth}__`,
        mapKey,
      });
    });
  }

  /** The field that edits the key of one of a dictionary's rows. */
  keyFieldOf({ row, scope }: BoundField): BoundField | undefined {
    if (row?.mapKey === undefined) return undefined;
    return this.#other(row, () => {
      const nameFor = (key = ''): string => memberPath(itemPath('', key), WIRE.key);
      const own = this.field.inner({
        templateDepth: scope.templateDepth,
        label: scope.page.environment.message('key'),
      });
      return new BoundField(own, {
        compiled: KEY_FIELD,
        name: this.#nameOf(nameFor(row.wireKey), nameFor(row.mapKey)),
        value: row.mapKey,
      });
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
        this.children[at] ??
        this.#other(`[${segment}`, () => this.#row(this.field.inner(), { value: undefined, at, wireKey: segment }))
      );
    const { value, state } = this.rowWithKey(segment) ?? {};
    const name = this.#nameOf(itemPath('', segment), itemPath('', segment));
    const compiled = this.field.compiled.item as CompiledField;
    return this.#other(
      `[${segment}`,
      () => new BoundField(this.field.inner({ label: segment }), { compiled, name, value, state }),
    );
  }

  #other(key: unknown, make: () => BoundField): BoundField {
    if (!this.#others.has(key)) this.#others.set(key, make());
    return this.#others.get(key) as BoundField;
  }

  #nameOf(text: string, path: string): FieldName {
    return joinNames(this.field.fullName, nameFrom(text, path));
  }

  #row(scope: FieldScope, { value, state, at, wireKey, mapKey }: RowParts): BoundField {
    const compiled = this.field.compiled.item as CompiledField;
    const own = itemPath('', wireKey);
    const row = { name: this.field.name + own, wireKey, at, mapKey };
    const name = this.#nameOf(mapKey === undefined ? own : memberPath(own, WIRE.value), itemPath('', mapKey ?? at));
    const label = mapKey !== undefined && this.isResizable ? scope.page.environment.message('value') : mapKey;
    return new BoundField(label === undefined ? scope : { ...scope, label }, { compiled, name, value, state, row });
  }

  /** A posted row keeps the key it came with, so that the next post finds the same stored row. */
  #listRows(): BoundField[] {
    const values: unknown[] = Array.isArray(this.field.value) ? Array.from(this.field.value) : [];
    const scope = this.field.inner();
    const posted =
      this.field.state?.shape === 'list' && !this.field.state.isOneControl ? this.field.state.rows : undefined;
    if (!posted) return values.map((value, at) => this.#row(scope, { value, at, wireKey: String(at) }));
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
      return this.#row(scope, { value, at, wireKey: row?.wireKey ?? fresh(), state: row?.state });
    });
  }

  #mapRows(): BoundField[] {
    const values = new Map(entriesOf(this.field.value));
    const scope = this.field.inner();
    const posted = (this.field.state as MapView | undefined)?.rows?.filter(
      ({ keyError, key }) => keyError ?? values.has(key),
    );
    if (!posted)
      return [...values].map(([key, value], at) => this.#row(scope, { value, at, wireKey: String(at), mapKey: key }));
    const rows = posted.map(({ key, keyError, wireKey, state }, at) =>
      this.#row(scope, { value: keyError ? state.value : values.get(key), at, wireKey, state, mapKey: key }),
    );
    const fresh = freshKeys(posted.map(({ wireKey }) => wireKey));
    for (const { key } of posted) values.delete(key);
    return [
      ...rows,
      ...[...values].map(([key, value], at) =>
        this.#row(scope, { value, at: rows.length + at, wireKey: fresh(), mapKey: key }),
      ),
    ];
  }
}

export const listIn = ({ content }: BoundField): BoundList | undefined =>
  content instanceof BoundList ? content : undefined;

/** The list that a field is a row of. */
export function listOf({ row, scope }: BoundField): BoundList | undefined {
  return row && scope.parent && listIn(scope.parent);
}
