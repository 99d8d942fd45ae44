import { isFileList } from '../../metadata/rows.js';
import type { Slot } from '../binding.js';
import type { Entry } from '../entry.js';
import { bindPick } from './auto-complete.js';
import { bindFiles } from './file.js';
import { bindList } from './list.js';
import { bindMap } from './map.js';
import { bindObject } from './object.js';
import { bindScalar } from './scalar.js';

export function bindAny(slot: Slot): Entry {
  const { plan } = slot;
  if (plan.type === File || isFileList(plan)) return bindFiles(slot);
  if (plan.shape === 'scalar') return plan.suggestions?.freeText === false ? bindPick(slot) : bindScalar(slot);
  if (plan.shape === 'object') return bindObject(slot);
  return plan.shape === 'list' ? bindList(slot) : bindMap(slot);
}
