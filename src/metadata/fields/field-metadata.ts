import type { AnyClass } from './field-type.js';

/** What is known of a field. */
export interface FieldMetadata {
  readonly name: string;
  /** The class that has the field. */
  readonly containerType: AnyClass;
  /** `String`, `Number`, a model class and so on; `Array` for a list and `Map` for a dictionary. */
  readonly type: AnyClass | BigIntConstructor;
  readonly displayName: string;
  readonly shortName: string;
  readonly description: string | undefined;
  readonly prompt: string | undefined;
  readonly group: string | undefined;
  readonly order: number;
  readonly dataType: string | undefined;
  readonly templateHint: string | undefined;
  readonly isRequired: boolean;
  readonly isReadOnly: boolean;
  readonly additionalValues: Readonly<Record<string, unknown>>;
}
