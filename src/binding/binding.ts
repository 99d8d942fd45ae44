import type { ClientSettings } from '../lookups/client.js';
import type { CompiledModel } from '../metadata/compile/compiled-model.js';
import type { CompiledField } from '../metadata/fields/compiled-field.js';
import type { AnyModel } from '../metadata/fields/context.js';
import type { Environment } from '../metadata/instances/environment.js';
import type { Only } from '../offer/only.js';
import type { Limits } from '../rules/limits.js';
import type { Region } from '../text/converters/converter.js';
import type { Copies } from './copy/data.js';
import type { FieldState, ObjectState } from './field-state.js';
import type { Post } from './input/post.js';
import type { PostedValue } from './input/posted.js';
import type { PendingLookups } from './pending-lookups.js';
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
  readonly pending: PendingLookups;
  /** The stored objects above the one in hand, each with its copy. Cycles stop at them. */
  readonly ancestors: { readonly stored: unknown; readonly copy: object }[];
  readonly copies: Copies;
  /** How many rows and fields the post has had us make. */
  built: number;
  /** Binds a field of any shape. The binders of the shapes reach each other through it. */
  readonly field: (target: BindTarget) => FieldState;
}

/** The object whose fields are being bound. */
export interface ObjectBinding {
  readonly binding: Binding;
  readonly model: CompiledModel;
  readonly container: AnyModel;
  readonly before: AnyModel;
  readonly state: ObjectState;
  readonly merges: boolean;
  /** Whether it was made for this post, so that nothing in it is a stored value. */
  readonly isNew: boolean;
}

/** One field or row to bind. */
export interface BindTarget {
  readonly parent: ObjectBinding;
  readonly compiled: CompiledField;
  readonly posted: PostedValue | undefined;
  readonly original: unknown;
  readonly only: Only;
  readonly isRow: boolean;
  /** Whether the page's notes count here, under `MergeEdits`. */
  readonly merges: boolean;
  /** The digest of what the page showed of it. */
  readonly was?: string;
  /** Whether the person's list is to stand as posted, without the rows that they have not seen. */
  readonly overwrites?: boolean;
}
