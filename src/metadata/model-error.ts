/** A mistake in a model or a view. Its message says what to write instead. */
export class ModelError extends Error {
  override name = 'ModelError';

  /** `location` is the `file:line` of the decorator at fault, known while `check` runs. */
  constructor(
    message: string,
    readonly location?: string,
  ) {
    super(message);
  }
}

/** A model cannot be compiled yet, since its database has not been opened. At start-up, that is no mistake. */
export class NotReadyError extends Error {}
