import { isFileList } from '../../metadata/rows.js';
import type { Slot } from '../binding.js';
import { copyValue } from '../copy/working-copy.js';
import type { Entry } from '../entry.js';
import { bindPick } from './auto-complete.js';
import { bindFiles } from './file.js';
import { bindList } from './list.js';
import { bindMap } from './map.js';
import { bindObject } from './object.js';
import { bindScalar } from './scalar.js';

function bindShape(slot: Slot): Entry {
  const { plan } = slot;
  if (plan.type === File || isFileList(plan)) return bindFiles(slot);
  if (plan.shape === 'scalar') return plan.suggestions?.freeText === false ? bindPick(slot) : bindScalar(slot);
  if (plan.shape === 'object') return bindObject(slot);
  return plan.shape === 'list' ? bindList(slot) : bindMap(slot);
}

export function bindAny(slot: Slot): Entry {
  const entry = bindShape(slot);
  const { environment, copies } = slot.scope.binding;
  // What was refused as a whole keeps its stored value, but not the stored object.
  if (slot.plan.shape !== 'scalar' && entry.value === slot.original)
    entry.value = copyValue(slot.plan, slot.original, environment.models, copies);
  return entry;
}
