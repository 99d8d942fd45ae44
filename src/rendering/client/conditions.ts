import type { AnyModel } from '../../metadata/fields/context.js';
import { type ConditionTest, TRUTHY } from '../../metadata/fields/field-options.js';
import { matches } from '../../metadata/instances/conditions.js';
import { editText } from '../../metadata/instances/value-text.js';
import type { ClientCondition } from '../../rules/browser-data.js';
import type { BoundField } from '../fields/bound-field.js';
import { writeAttribute } from '../markup/attributes.js';
import { controlBeside } from './siblings.js';

function conditionOn(control: BoundField, wanted: unknown): ClientCondition {
  const compiled = control.compiled.item ?? control.compiled;
  const text = (value: unknown): string => editText(compiled, value, control.page.environment);
  const { name } = control;
  const stored = matches(control.original, wanted);
  if (wanted !== TRUTHY) return { name, stored, texts: [wanted].flat().map(text) };
  const falsy = control.compiled.item
    ? []
    : [compiled.type === Boolean && 'false', compiled.numberStyle && text(0), compiled.isColor && text('')];
  return { name, stored, texts: ['', ...falsy.filter((each) => typeof each === 'string')], not: true };
}

/** Conditions as the script tests them. None where one is a function, or where one that no control can change is false. */
export function clientConditions(field: BoundField, tests: readonly ConditionTest[]): ClientCondition[] | undefined {
  const conditions: ClientCondition[] = [];
  for (const test of tests) {
    if (test.name === undefined) return undefined;
    const control = controlBeside(field, test.name);
    if (control) conditions.push(conditionOn(control, test.wanted));
    else if (!matches((field.scope.container as AnyModel)[test.name], test.wanted)) return undefined;
  }
  return conditions;
}

/**
 * Draws a field, or a part of one, as its `ShowIf` has it. What the person could reveal is sent in a
 * `<template>`, where it is neither posted nor validated by the browser. The rest is not sent at all.
 */
export function whenShown(field: BoundField, element: 'div' | 'span', draw: () => string): string | undefined {
  const { compiled } = field;
  if (compiled.showIf.length === 0) return draw();
  const { isShown } = field;
  const conditions = clientConditions(field, compiled.showTests);
  if (!conditions?.length) return isShown ? draw() : undefined;
  const content = isShown ? `>${draw()}` : ` hidden><template>${draw()}</template>`;
  return `<${element} ${writeAttribute('data-ef-show', JSON.stringify(conditions))}${content}</${element}>`;
}
