import { dirname, join, relative } from 'node:path';
import type { RunTemplate, TemplateContext, ViewData } from '../fields/template-context.js';
import { SafeHtml } from '../markup/safe-html.js';
import type { TemplateScope } from '../templates/compile.js';
import type { Template } from '../templates/store.js';
import type { Classes } from '../templates/theme.js';
import { FieldView } from './field-view.js';
import { helperFor } from './html.js';

/** The variables of one run of one template. Each is made only if the template names it. */
export class Variables implements TemplateScope {
  /** The layout that the view asked for, or false for none. */
  layoutName: string | false | undefined = undefined;

  constructor(
    private readonly template: Template,
    readonly context: TemplateContext,
    readonly data: ViewData = context.data,
    readonly body: SafeHtml | undefined = undefined,
  ) {}

  get html(): object {
    return helperFor(this.context);
  }

  get model(): unknown {
    return this.context.field.value;
  }

  get field(): FieldView {
    return new FieldView(this.context.field, this.context);
  }

  get locals(): ViewData {
    const response = this.context.field.page.environment.context.request?.res;
    return { ...response?.app?.locals, ...response?.locals };
  }

  get classes(): Classes {
    return this.context.field.page.classes;
  }

  include(name: string, data?: object): SafeHtml {
    const { templates } = this.context.field.page;
    const { views } = templates.store;
    const beside = name.startsWith('.')
      ? templates.store.load(views, relative(views, join(dirname(this.template.file), name)))
      : undefined;
    const partial = beside ?? templates.first(name);
    return new SafeHtml(
      partial.render(new Variables(partial, this.context, data ? { ...this.data, ...data } : this.data, this.body)),
    );
  }

  layout(name: string | false): void {
    this.layoutName = name;
  }
}

export const runWithVariables: RunTemplate = (template, context) => template.render(new Variables(template, context));
