import { dirname, join, relative } from 'node:path';
import type { Call, ViewData } from './call.js';
import { FieldView } from './field-view.js';
import { SafeHtml } from './safe-html.js';
import type { TemplateScope } from './templates/compile.js';
import type { Template } from './templates/store.js';
import type { Classes } from './templates/theme.js';

/** The variables of one run of one template. */
export class Scope implements TemplateScope {
  body: SafeHtml | undefined = undefined;
  /** The layout that the view asked for, or false for none. */
  layoutName: string | false | undefined = undefined;

  constructor(
    private readonly template: Template,
    private readonly call: Call,
    readonly html: unknown,
    readonly data: ViewData = call.data,
  ) {}

  get model(): unknown {
    return this.call.place.value;
  }

  get field(): FieldView {
    return new FieldView(this.call);
  }

  get classes(): Classes {
    return this.call.place.page.classes;
  }

  run(): SafeHtml {
    return new SafeHtml(this.template.render(this));
  }

  include(name: string, data?: object): SafeHtml {
    const { templates } = this.call.place.page;
    const { views } = templates.store;
    const beside = name.startsWith('.')
      ? templates.store.load(views, relative(views, join(dirname(this.template.file), name)))
      : undefined;
    const partial = new Scope(
      beside ?? templates.first(name),
      this.call,
      this.html,
      data ? { ...this.data, ...data } : this.data,
    );
    partial.body = this.body;
    return partial.run();
  }

  layout(name: string | false): void {
    this.layoutName = name;
  }
}
