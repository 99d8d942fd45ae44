import type { AnyModel } from '../../metadata/fields/context.js';
import { type ConditionTest, TRUTHY } from '../../metadata/fields/field-options.js';
import { matches } from '../../metadata/instances/conditions.js';
import { editText } from '../../metadata/instances/value-text.js';
import type { ClientCondition } from '../../rules/browser-data.js';
import type { BoundField } from '../fields/bound-field.js';
import { controlBeside, siblingName, writeWithSiblings } from './sibling-names.js';

function conditionOn(control: BoundField, wanted: unknown): ClientCondition {
  const compiled = control.compiled.item ?? control.compiled;
  const text = (value: unknown): string => editText(compiled, value, control.page.environment);
  const test = { name: siblingName(control), stored: matches(control.original, wanted) };
  if (wanted !== TRUTHY) return { ...test, texts: [wanted].flat().map(text) };
  const falsy = control.compiled.item
    ? []
    : [compiled.type === Boolean && 'false', compiled.numberStyle && text(0), compiled.isColor && text('')];
  return { ...test, texts: ['', ...falsy.filter((each) => typeof each === 'string')], not: true };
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

/** All that `clientConditions` takes from the instance and the request, as a key for what is made of them. */
export function conditionsKey(field: BoundField, tests: readonly ConditionTest[]): string {
  let key = '';
  for (const test of tests) {
    if (test.name === undefined) continue;
    const control = controlBeside(field, test.name);
    key += matches(control ? control.original : (field.scope.container as AnyModel)[test.name], test.wanted)
      ? '+'
      : '-';
    if (control) key += control.compiled.serial;
    if (control?.compiled.dateKind || control?.compiled.binder) key += field.page.environment.timeZone;
  }
  return key;
}

const isShownNow = (field: BoundField): boolean => field.isShown;
const showKey = (field: BoundField): string => conditionsKey(field, field.compiled.showTests);

/**
 * Draws a field, or a part of one, as its `ShowIf` has it. What the person could reveal is sent in a
 * `<template>`, where it is neither posted nor validated by the browser. The rest is not sent at all.
 */
export function whenShown(field: BoundField, element: 'div' | 'span', draw: () => string): string | undefined {
  const { compiled } = field;
  if (compiled.showIf.length === 0) return draw();
  const isShown = field.decide(isShownNow);
  field.decide(showKey);
  const conditions = clientConditions(field, compiled.showTests);
  if (!conditions?.length) return isShown ? draw() : undefined;
  const content = isShown ? `>${draw()}` : ` hidden><template>${draw()}</template>`;
  return `<${element} ${writeWithSiblings({ 'data-ef-show': JSON.stringify(conditions) }, field)}${content}</${element}>`;
}
