import type { ClientSettings } from '../lookups/client.js';
import type { AnyModel, Environment } from '../metadata/context.js';
import type { FieldPlan } from '../metadata/field.js';
import type { ModelPlan } from '../metadata/model.js';
import type { Only } from '../offer/only.js';
import type { Region } from '../rules/converters/converter.js';
import type { Limits } from '../rules/limits.js';
import type { Copies } from './copy/data.js';
import type { Entry } from './entry.js';
import type { Post } from './input/post.js';
import type { Posted } from './input/posted.js';
import type { Questions } from './questions.js';
import type { RemoteCheck } from './remote-check.js';

export interface BindSettings extends ClientSettings {
  readonly limits: Limits;
  readonly checks: Readonly<Record<string, RemoteCheck>>;
}

/** What stays the same while one post is bound. */
export interface Binding {
  readonly environment: Environment;
  readonly post: Post;
  /** How the post's texts are read. */
  readonly region: Region;
  readonly questions: Questions;
  /** The stored objects above the one in hand, each with its copy. Cycles stop at them. */
  readonly ancestors: Map<unknown, object>;
  readonly copies: Copies;
  /** How many rows and fields the post has had us make. */
  built: number;
  /** Binds a field of any shape. The binders of the shapes reach each other through it. */
  readonly field: (slot: Slot) => Entry;
}

/** The object whose fields are being bound. */
export interface Scope {
  readonly binding: Binding;
  readonly model: ModelPlan;
  readonly holder: AnyModel;
  readonly before: AnyModel;
  readonly entries: (Entry | undefined)[];
  readonly owner: Entry;
  /** Whether it was made for this post, so that nothing in it is a stored value. */
  readonly isNew: boolean;
}

/** One field or row to bind. */
export interface Slot {
  readonly scope: Scope;
  readonly plan: FieldPlan;
  readonly posted: Posted | undefined;
  readonly original: unknown;
  readonly only: Only;
  readonly isRow: boolean;
}
