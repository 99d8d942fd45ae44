import { WIRE } from '../../metadata/paths.js';
import { signedAs } from '../../offer/fields.js';
import { RequestError } from '../../rules/limits.js';
import { asCarried } from '../../text/text.js';
import type { BindTarget } from '../binding.js';
import { textOf } from './posted-text.js';
/** A field error would not do: the page that showed it would sign the value that the field starts with. */
export function assertSigned({ compiled, posted, parent }: BindTarget): void {
  const { environment, post } = parent.binding;
  const text = textOf(posted);
  const signature = posted?.textAt(WIRE.signed) ?? '';
  if (
    post.isTrusted ||
    (typeof text === 'string' && environment.secrets.verify(signedAs(compiled), asCarried(text), signature))
  )
    return;
  throw new RequestError(
    400,
    'A value that the page had signed has been changed, or its secret is gone. Load the form again.',
  );
}
