import type { CompiledField } from '../metadata/fields/compiled-field.js';
import { isPicked } from '../metadata/instances/value-text.js';

/** What the signature of a `Signed` value is good for. */
export const signedAs = ({ containerType, name }: CompiledField): string => `signed ${containerType.name}.${name}`;

/** What a page signs in its place, where a condition has kept the value from the page. */
export const withheldAs = (compiled: CompiledField): string => `withheld ${signedAs(compiled)}`;

/** Whether its text means another value in another locale, so that the value is signed and not the text. */
export const isSignedByValue = (compiled: CompiledField): boolean =>
  Boolean(compiled.numberStyle ?? compiled.dateKind) && !isPicked(compiled);
