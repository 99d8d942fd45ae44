import type { MessageKey, MessageValues } from '../messages/messages.js';

/** Why a text gave no value: a message of the catalogue, or the application's own `text`. */
export class FieldError {
  constructor(
    readonly key: MessageKey,
    readonly values?: MessageValues,
    readonly text?: string,
  ) {}
}
