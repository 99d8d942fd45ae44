import type { KindInfo } from '../markup/kinds.js';

/** Whether a condition on a field or above it may hide it: one that the script follows, or one that it cannot. */
export type MayHide = 'no' | 'client' | 'server';

/** All that a control's attributes may know of the page that it is on, if they are to be shared. */
export interface ControlFacts {
  readonly control: KindInfo;
  readonly isLocked: boolean;
  readonly isInvalid: boolean;
  /** Whether it is a browser's number box, which holds and posts `1234.5` in every locale. */
  readonly isNumberBox: boolean;
  /** Whether an object above it may be left empty. */
  readonly isInOptional: boolean;
  /** Whether it is a password or a file that stays if it is left blank. */
  readonly keepsStored: boolean;
  /** Whether its stored value breaks a rule of its column, which the browser then must not enforce. */
  readonly breaksDerivedRule: boolean;
  readonly mayHide: MayHide;
}

export const isSameFacts = (a: ControlFacts, b: ControlFacts): boolean =>
  a.control === b.control &&
  a.isLocked === b.isLocked &&
  a.isInvalid === b.isInvalid &&
  a.isNumberBox === b.isNumberBox &&
  a.isInOptional === b.isInOptional &&
  a.keepsStored === b.keepsStored &&
  a.breaksDerivedRule === b.breaksDerivedRule &&
  a.mayHide === b.mayHide;
