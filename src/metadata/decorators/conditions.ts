import { applyTo } from '../compile/builder.js';
import type { AnyModel, Text } from '../fields/context.js';
import type { Condition, Decorator } from '../fields/field-options.js';
import { annotate, annotationOf, fieldDecorator } from './annotations.js';
import { Display } from './look.js';
import { Required, type RuleOptions } from './rules.js';

/**
 * Applies look and rule decorators to the instances that meet a condition.
 *
 * @example `@When({ country: 'US' }, Pattern(/^\d{5}$/)) postCode = '';`
 */
export function When<Model = AnyModel>(condition: Condition<Model>, ...decorators: Decorator[]): Decorator {
  const annotations = decorators.map(annotationOf);
  return annotate({
    source: When,
    args: [condition, ...decorators],
    apply(field) {
      field.whens.push({ conditions: [condition], apply: (builder) => applyTo(builder, annotations) });
    },
  });
}

/** Shows the field locked. A post cannot change it, and it is not validated. */
export function ReadOnly(): Decorator {
  return fieldDecorator(ReadOnly, [], (field) => {
    field.isReadOnly = true;
  });
}

/** Locks the field where the stored instance meets a condition. A post cannot unlock it. */
export function ReadOnlyIf<Model = AnyModel>(condition: Condition<Model>): Decorator {
  return fieldDecorator(ReadOnlyIf, [condition], (field) => field.apply(When(condition, ReadOnly())));
}

/** Requires the field where the bound values meet a condition. */
export function RequiredIf<Model = AnyModel>(condition: Condition<Model>, options: RuleOptions<Model> = {}): Decorator {
  return fieldDecorator(RequiredIf, [condition, options], (field) => field.apply(When(condition, Required(options))));
}

/** Shows, binds and validates the field only where the bound values meet a condition. */
export function ShowIf<Model = AnyModel>(condition: Condition<Model>): Decorator {
  return fieldDecorator(ShowIf, [condition], (field) => {
    field.showIf.push(condition);
  });
}

/** Chooses the label by a condition. Without `whenFalse`, the usual label stands in for it. */
export function DisplayIf<Model = AnyModel>(
  condition: Condition<Model>,
  whenTrue: Text<Model>,
  whenFalse?: Text<Model>,
): Decorator {
  return fieldDecorator(DisplayIf, [condition, whenTrue, whenFalse], (field) =>
    field.apply(Display({ name: whenFalse }), When(condition, Display({ name: whenTrue }))),
  );
}
