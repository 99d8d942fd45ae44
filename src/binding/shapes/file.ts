import { leafOf } from '../../metadata/compile/compile-field.js';
import { ruleMessage, sizeText } from '../../metadata/instances/rule-messages.js';
import { WIRE } from '../../metadata/paths.js';
import { FieldError } from '../../text/field-error.js';
import type { BindTarget } from '../binding.js';
import type { FieldState } from '../field-state.js';
import { ListState, ScalarState } from '../field-state.js';
import { UnreadFile } from '../input/posted.js';

/** The field's own limit is the one to tell of, where it is the lower. */
function tooBig({ compiled, parent }: BindTarget, files: UnreadFile[]): FieldError {
  const { environment, post } = parent.binding;
  const own = leafOf(compiled).rules.find((rule) => rule.kind === 'fileSize' && rule.maxBytes <= post.limits.fileBytes);
  for (const file of files) file.refusedBy = own ? 'field' : 'limits';
  if (own) return new FieldError('fileSize', undefined, ruleMessage(own, compiled, parent.container, environment));
  return new FieldError('fileSize', { size: sizeText(post.limits.fileBytes, environment) });
}

/** Binds a file or a list of them. New files, and those kept from an earlier post, replace the stored ones; no file leaves them. */
export function bindFiles(target: BindTarget): FieldState {
  const { compiled, posted, original } = target;
  const state = new (compiled.item ? ListState : ScalarState)(compiled, original, posted !== undefined);
  const rows = posted?.json === 'array' ? [...(posted.children?.values() ?? [])] : [posted];
  const chosen = rows.flatMap((row) => row?.values ?? []).filter((value) => value !== '' && value !== null);
  const kept = compiled.item || chosen.length === 0 ? (posted?.children?.get(WIRE.keptFile)?.values ?? []) : [];
  const unread = [...kept, ...chosen].filter((file) => file instanceof UnreadFile);
  const oversized = unread.filter(({ isOversized }) => isOversized);
  const sent = [...kept, ...chosen].filter((file) => !(file instanceof UnreadFile));
  if (unread.length > 0) state.refuse(oversized.length > 0 ? tooBig(target, oversized) : new FieldError('fileLapsed'));
  if (!sent.every((file) => file instanceof File)) return state.refuse(new FieldError('requiredFile'));
  if (sent.length === 0) {
    const isDropped = !state.error && posted?.textAt(WIRE.dropFile) === 'true' && [original ?? []].flat().length > 0;
    return isDropped ? state.accept(compiled.item ? [] : compiled.blank) : state;
  }
  const { item } = compiled;
  if (!item || state.shape === 'scalar')
    return sent.length > 1 ? state.refuse(new FieldError('oneValue')) : state.accept(sent[0]);
  state.isOneControl = true;
  state.rows = sent.map((file) => ({ wireKey: '', state: new ScalarState(item, undefined, true).accept(file) }));
  return state.accept(sent);
}
