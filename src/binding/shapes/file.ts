import { WIRE } from '../../metadata/paths.js';
import { leafOf } from '../../metadata/plan-field.js';
import { ruleMessage, sizeText } from '../../metadata/rule-messages.js';
import { Refusal } from '../../rules/refusal.js';
import type { Slot } from '../binding.js';
import { Entry } from '../entry.js';
import { OversizedFile } from '../input/posted.js';

/** The field's own limit is the one to tell of, where it is the lower. */
function tooBig({ plan, scope }: Slot, files: OversizedFile[]): Refusal {
  const { environment, post } = scope.binding;
  const own = leafOf(plan).rules.find((rule) => rule.kind === 'fileSize' && rule.maxBytes <= post.limits.fileBytes);
  for (const file of files) file.refusedBy = own ? 'field' : 'limits';
  if (own) return new Refusal('fileSize', undefined, ruleMessage(own, plan, scope.holder, environment));
  return new Refusal('fileSize', { size: sizeText(post.limits.fileBytes, environment) });
}

/** Binds a file or a list of them. New files replace the stored ones; no file leaves them. */
export function bindFiles(slot: Slot): Entry {
  const { plan, posted, original } = slot;
  const entry = new Entry(plan, original);
  const rows = posted?.json === 'array' ? [...(posted.children?.values() ?? [])] : [posted];
  const sent = rows.flatMap((row) => row?.values ?? []).filter((value) => value !== '' && value !== null);
  const oversized = sent.filter((file) => file instanceof OversizedFile);
  entry.isPosted = posted !== undefined;
  if (oversized.length > 0) return entry.refuse(tooBig(slot, oversized));
  if (!sent.every((file) => file instanceof File)) return entry.refuse(new Refusal('requiredFile'));
  if (sent.length === 0) {
    const isDropped = posted?.textAt(WIRE.dropFile) === 'true' && [original ?? []].flat().length > 0;
    return isDropped ? entry.accept(plan.item ? [] : plan.blank) : entry;
  }
  const { item } = plan;
  if (!item) return sent.length > 1 ? entry.refuse(new Refusal('oneValue')) : entry.accept(sent[0]);
  entry.isOneControl = true;
  entry.children = sent.map((file) => new Entry(item, undefined).accept(file));
  return entry.accept(sent);
}
