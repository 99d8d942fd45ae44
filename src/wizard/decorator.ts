import type { CompiledModel } from '../metadata/compile/compiled-model.js';
import { fieldDecorator } from '../metadata/decorators/annotations.js';
import type { Decorator } from '../metadata/fields/field-options.js';

const MARK = 'express-editorfor:wizard';

/**
 * On a class: makes each `Display({ group })` a step, with a last page that lists the answers. The controller is that
 * of a plain form, since the form is not valid until that page is sent.
 */
export function Wizard(): Decorator {
  return fieldDecorator(Wizard, [], (model) => {
    model.templateHint = 'Wizard';
    model.additionalValues[MARK] = true;
  });
}

export const isWizard = ({ root }: CompiledModel): boolean => root.additionalValues[MARK] === true;
