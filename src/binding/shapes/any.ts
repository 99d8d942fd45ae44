import { isFileList } from '../../metadata/fields/lists.js';
import type { BindTarget } from '../binding.js';
import { copyValue } from '../copy/working-copy.js';
import type { FieldState } from '../field-state.js';
import { bindNoted } from '../merging/values.js';
import { bindPick } from './auto-complete.js';
import { bindFiles } from './file.js';
import { bindList } from './list.js';
import { bindMap } from './map.js';
import { bindObject } from './object.js';
import { bindScalar } from './scalar.js';

function bindShape(target: BindTarget): FieldState {
  const { compiled } = target;
  if (compiled.type === File || isFileList(compiled)) return bindFiles(target);
  if (compiled.shape === 'scalar')
    return compiled.suggestions?.freeText === false ? bindPick(target) : bindScalar(target);
  if (compiled.shape === 'object') return bindObject(target);
  return compiled.shape === 'list' ? bindList(target) : bindMap(target);
}

export function bindAny(target: BindTarget): FieldState {
  const state = target.was ? bindNoted(target, target.was, bindShape) : bindShape(target);
  const { environment, copies } = target.parent.binding;
  // What was refused as a whole keeps its stored value, but not the stored object.
  if (target.compiled.shape !== 'scalar' && state.value === target.original)
    state.value = copyValue(target.compiled, target.original, environment.models, copies);
  return state;
}
