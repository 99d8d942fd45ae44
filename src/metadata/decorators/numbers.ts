import type { DecimalOptions } from '../../text/converters/numbers.js';
import type { Decorator } from '../fields/field-options.js';
import { ModelError } from '../model-error.js';
import { fieldDecorator } from './annotations.js';

/**
 * An exact decimal, held as text or as what `as` makes. More digits than it allows are an error, and never rounded.
 *
 * @example `@Decimal({ precision: 10, scale: 2 }) price = '0.00';`
 */
export function Decimal(options: DecimalOptions = {}): Decorator {
  const { precision, scale = precision === undefined ? undefined : 0 } = options;
  if (
    [precision, scale].some((count) => count !== undefined && !(Number.isInteger(count) && count >= 0)) ||
    (scale ?? 0) > (precision ?? 1000)
  )
    throw new ModelError('Decimal takes whole numbers of digits. Write @Decimal({ precision: 10, scale: 2 }).');
  return fieldDecorator(Decimal, [options], (field) => {
    field.decimal = { ...options, scale };
    field.impliedType = options.as === Number ? Number : String;
    if (scale !== undefined)
      field.rules.push({ kind: 'digits', whole: precision && precision - scale, fraction: scale });
  });
}

/** Holds 0.15, and shows and reads it as `15` or `15 %`. The bounds of a `Range` are in the model's terms. */
export function Percent(): Decorator {
  return fieldDecorator(Percent, [], (field) => {
    field.isPercent = true;
    field.impliedType ??= Number;
  });
}
