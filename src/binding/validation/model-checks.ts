import type { Aborter } from '../../deadline.js';
import { withDeadline, withSignal } from '../../deadline.js';
import type { CompiledField } from '../../metadata/fields/compiled-field.js';
import type { Context } from '../../metadata/fields/context.js';
import { memberPath, splitPath } from '../../metadata/paths.js';
import type { Only } from '../../offer/only.js';
import type { FieldState } from '../field-state.js';
import { findState } from '../state-paths.js';
import { asMessage, type Validation } from './validation.js';

/** One finding of a model's `validate` method. The path starts at that object; `''` is the object itself. */
export interface ValidationIssue {
  path?: string;
  message: string;
}

/** What a model's `validate` method is told. */
export interface ValidationContext extends Context {
  readonly signal: AbortSignal;
}

type Issues = Iterable<ValidationIssue> | undefined;

export interface SelfValidating {
  validate(context: ValidationContext): Issues | Promise<Issues>;
}

export async function runValidateMethod(
  validation: Validation,
  state: FieldState,
  path: string,
  only: Only,
): Promise<void> {
  const { environment, settings, form } = validation;
  const validate = (controller: Aborter): Issues | Promise<Issues> =>
    (state.value as SelfValidating).validate(withSignal(environment.context, controller));
  for (const issue of (await withDeadline(`${state.compiled.type.name}.validate`, settings.timeout, validate)) ?? []) {
    const segments = splitPath(issue.path ?? '');
    const found = findState(state, path, segments);
    const isLeftOut = only && segments.length > 0 && !only.has(segments[0] as string);
    // A field that did not parse still holds its earlier value, which is not what the person meant.
    if (isLeftOut || (found.state !== state && found.state.error)) continue;
    const message = asMessage(issue.message, `${state.compiled.type.name}.validate`);
    form.report(found.rest.reduce(memberPath, found.path), environment.translate?.(message) ?? message);
  }
}

export async function runSchema(
  validation: Validation,
  state: FieldState,
  path: string,
  { schema, skipInvalid }: CompiledField['schemas'][number],
): Promise<void> {
  const { environment, settings, form } = validation;
  const what = `The schema of ${state.compiled.type.name}`;
  const { issues = [] } = await withDeadline(what, settings.timeout, () => schema['~standard'].validate(state.value));
  const isInvalid = new Set(skipInvalid ? Object.keys(form.errors) : []);
  for (const { message, path: keys = [] } of issues) {
    const found = findState(
      state,
      path,
      keys.map((key) => String(typeof key === 'object' ? key.key : key)),
    );
    const isFieldOfModel =
      found.state.shape === 'object' &&
      found.state.before &&
      environment.models.modelOf(found.state.compiled, found.state.value).find(found.rest[0] ?? '');
    // A field that has no state is not on offer, and so is not validated.
    if (isFieldOfModel || isInvalid.has(found.path) || (found.state !== state && found.state.error)) continue;
    form.report(found.path, environment.translate?.(message) ?? message);
  }
}
