import { type Condition, matches, partsOf, TRUTHY } from '../../metadata/conditions.js';
import type { AnyModel } from '../../metadata/context.js';
import { isMultiple } from '../../metadata/rows.js';
import { editText } from '../../metadata/value-text.js';
import { isEditable } from '../../offer/fields.js';
import type { LiveTest } from '../../rules/browser-data.js';
import { writeAttributes } from '../attributes.js';
import { fieldNamed } from '../places/objects.js';
import type { Place } from '../places/place.js';
import { NOTHING, SafeHtml } from '../safe-html.js';

/** The field of that name beside a place, if the form offers it in a control that the script can read. */
export function controlBeside(place: Place, name: string): Place | undefined {
  const { owner } = place;
  const other = owner && fieldNamed(owner, name);
  if (!other || other.isLocked || !isEditable(other.plan, owner.only)) return undefined;
  return (other.plan.shape === 'scalar' && other.plan.type !== File) || isMultiple(other.plan) ? other : undefined;
}

function testOf(control: Place, wanted: unknown): LiveTest {
  const plan = control.plan.item ?? control.plan;
  const text = (value: unknown): string => editText(plan, value, control.page.environment);
  const test = { name: control.name, stored: matches(control.original, wanted) };
  if (wanted !== TRUTHY) return { ...test, texts: [wanted].flat().map(text) };
  const falsy = control.plan.item
    ? []
    : [plan.type === Boolean && 'false', plan.numberStyle && text(0), plan.isColor && text('')];
  return { ...test, texts: ['', ...falsy.filter((each) => typeof each === 'string')], not: true };
}

/** Conditions as the script tests them. `never` where a part that no control can change is false. */
export function liveTests(place: Place, conditions: readonly Condition<never>[]): LiveTest[] | 'never' | 'unknown' {
  const tests: LiveTest[] = [];
  for (const condition of conditions) {
    const parts = partsOf(condition);
    if (!parts) return 'unknown';
    for (const [name, wanted] of parts) {
      const control = controlBeside(place, name);
      if (control) tests.push(testOf(control, wanted));
      else if (!matches((place.holder as AnyModel)[name], wanted)) return 'never';
    }
  }
  return tests;
}

/**
 * Draws a field, or a part of one, as its `ShowIf` has it. What the person could reveal is sent in a
 * `<template>`, where it is neither posted nor validated by the browser. The rest is not sent at all.
 */
export function whenShown(place: Place, element: 'div' | 'span', draw: () => SafeHtml): SafeHtml {
  const { isShown } = place;
  const tests = liveTests(place, place.plan.showIf);
  if (typeof tests === 'string' || tests.length === 0) return isShown ? draw() : NOTHING;
  const attributes = writeAttributes({ 'data-ef-show': JSON.stringify(tests), hidden: !isShown });
  return new SafeHtml(`<${element} ${attributes}>${isShown ? draw() : `<template>${draw()}</template>`}</${element}>`);
}
