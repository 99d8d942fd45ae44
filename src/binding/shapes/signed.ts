import { tokenOf } from '../../metadata/instances/value-text.js';
import { WIRE } from '../../metadata/paths.js';
import { isSignedByValue, signedAs, withheldAs } from '../../offer/signed.js';
import { RequestError } from '../../rules/limits.js';
import { FieldError } from '../../text/field-error.js';
import { asCarried } from '../../text/text.js';
import type { BindTarget } from '../binding.js';
import { textOf } from './posted-text.js';

function signedText(text: string, { compiled, parent }: BindTarget): string {
  const value =
    isSignedByValue(compiled) && text !== '' ? compiled.converter.parse(text, parent.binding.region) : undefined;
  return value === undefined || value instanceof FieldError
    ? text
    : tokenOf(compiled, value, parent.binding.environment);
}

/** A field error would not do: the page that showed it would sign the value that the field starts with. */
export function assertSigned(target: BindTarget): void {
  const { compiled, posted, parent } = target;
  const { environment, post } = parent.binding;
  const text = textOf(posted);
  const signature = posted?.textAt(WIRE.signed) ?? '';
  if (post.isTrusted) return;
  if (
    typeof text === 'string' &&
    environment.secrets.verify(signedAs(compiled), asCarried(signedText(text, target)), signature)
  )
    return;
  if (
    text === undefined &&
    posted?.children?.size === 1 &&
    environment.secrets.verify(withheldAs(compiled), '', signature)
  )
    return;
  throw new RequestError(
    400,
    'A value that the page had signed has been changed, or its secret is gone. Load the form again.',
  );
}
