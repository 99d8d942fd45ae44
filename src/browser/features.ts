/** A part of the script that is fetched only where a page needs it. */
export interface Feature {
  /** Called when it has arrived, and whenever markup has. */
  enhance?(): void;
  /** Called after an edit in a form. `event` is an `input` or a `change`. */
  follow?(scope: Element, event: Event): void;
  isURL?(text: string, options: object): boolean;
  isCreditCard?(text: string): boolean;
}

/** What the files of the script share. */
export interface Hub {
  readonly features: Feature[];
  /** The URL of the first file. */
  readonly url: string;
  enhancePage(): void;
}

export const HUB = Symbol.for('express-editorfor');

export const hub = (): Hub => Reflect.get(window, HUB);

export function provide(feature: Feature): void {
  hub().features.push(feature);
  hub().enhancePage();
}
