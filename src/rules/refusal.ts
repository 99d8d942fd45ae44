import type { MessageKey, MessageValues } from './messages.js';

/** Why a text gave no value: a message of the catalogue, or the application's own `text`. */
export class Refusal {
  constructor(
    readonly key: MessageKey,
    readonly values?: MessageValues,
    readonly text?: string,
  ) {}
}
