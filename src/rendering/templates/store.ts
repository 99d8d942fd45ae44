import { readFileSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { BoundedCache } from '../../text/bounded-cache.js';
import { compile, type TemplateScope } from './compile.js';
import { BUILT_IN_VIEWS, readTheme, type Theme } from './theme.js';

export interface Template {
  readonly file: string;
  /** Without folder and extension: `String`. */
  readonly name: string;
  readonly isBuiltIn: boolean;
  /** Whether its markup may stand within a paragraph. */
  readonly isInline?: boolean;
  render(scope: TemplateScope): string;
}

function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

/** Eta files, each read and compiled once. To reload them, make a new store. */
export class TemplateStore {
  readonly theme: Theme;
  readonly #files = new BoundedCache<Template | null>(5000);
  readonly #sets = new BoundedCache<TemplateSet>(500);

  constructor(
    readonly views: string,
    private readonly themeFolder: string | undefined,
  ) {
    this.theme = readTheme(themeFolder);
  }

  /** The templates as the views in one folder see them. */
  under(folder: string): TemplateSet {
    return this.#sets.obtain(folder, () => {
      const roots = [join(this.views, folder), this.views, this.themeFolder ?? BUILT_IN_VIEWS, BUILT_IN_VIEWS];
      return new TemplateSet(this, [
        ...new Set(roots.filter((root, at) => at > 0 || root.startsWith(this.views + sep))),
      ]);
    });
  }

  /** A name that would lead out of `root` finds nothing. */
  load(root: string, name: string): Template | undefined {
    const file = join(root, name.endsWith('.eta') ? name : `${name}.eta`);
    return (
      this.#files.obtain(file, () => (file.startsWith(root + sep) && isFile(file) ? new TemplateFile(file) : null)) ??
      undefined
    );
  }
}

/** It is read and compiled on first use. */
class TemplateFile implements Template {
  readonly name: string;
  readonly isBuiltIn: boolean;
  #render: Template['render'] | undefined = undefined;

  constructor(readonly file: string) {
    this.name = file.slice(file.lastIndexOf(sep) + 1, -'.eta'.length);
    this.isBuiltIn = file.startsWith(BUILT_IN_VIEWS + sep);
  }

  render(scope: TemplateScope): string {
    this.#render ??= compile(readFileSync(this.file, 'utf8'), this.file);
    return this.#render(scope);
  }
}

/** The folders in which a name is sought, most specific first. */
export class TemplateSet {
  readonly #found = new BoundedCache<Template[]>(2000);
  #frame: Template | undefined = undefined;

  constructor(
    readonly store: TemplateStore,
    readonly roots: readonly string[],
  ) {}

  /** What `fieldFor` draws around a control. */
  get frame(): Template {
    this.#frame ??= this.first('Parts/Field');
    return this.#frame;
  }

  all(name: string): Template[] {
    return this.#found.obtain(name, () => this.roots.flatMap((root) => this.store.load(root, name) ?? []));
  }

  first(name: string): Template {
    const [template] = this.all(name);
    if (template) return template;
    throw new Error(`There is no view "${name}". Write one of these files:\n${this.placesOf(name)}`);
  }

  builtIn(name: string): Template {
    return this.all(name).at(-1) as Template;
  }

  placesOf(name: string): string {
    return this.roots.map((root) => `  ${join(root, name)}.eta`).join('\n');
  }
}
