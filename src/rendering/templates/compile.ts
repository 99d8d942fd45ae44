import { compileFunction } from 'node:vm';
import { Eta } from 'eta';
import { ModelError } from '../../metadata/model-error.js';
import { RequestError } from '../../rules/limits.js';
import { print, SafeHtml } from '../markup/safe-html.js';

/** An error in an Eta file, or in something that it called. */
export class TemplateError extends Error {
  override name = 'TemplateError';

  constructor(
    readonly file: string,
    readonly line: number,
    readonly reason: string,
    cause?: unknown,
  ) {
    super(`${file}:${line}: ${reason}`, { cause });
  }
}

/** What a template's variables come from. */
export interface TemplateScope {
  readonly html: unknown;
  readonly model: unknown;
  readonly data: unknown;
  readonly field: unknown;
  readonly classes: unknown;
  readonly body: unknown;
  readonly locals: unknown;
  include(name: string, data?: object): SafeHtml;
  layout(name: string | false): void;
}

/** The code in one tag. */
export interface Tag {
  code: string;
  line: number;
}

// Eta notes line numbers only when it debugs.
const eta = new Eta({ debug: true });

// Eta's own wrapper makes seven closures and two objects on each call. Ours makes what the template names.
const VARIABLES: Record<string, string> = {
  html: 'const html = __scope.html;',
  model: 'const model = __scope.model;',
  data: 'const data = __scope.data;',
  field: 'const field = __scope.field;',
  classes: 'const classes = __scope.classes;',
  locals: 'const locals = __scope.locals;',
  body: 'const body = __scope.body;',
  it: 'const it = { ...__scope.data, html: __scope.html, model: __scope.model, data: __scope.data, field: __scope.field, body: __scope.body };',
  include: 'const include = (name, more) => __scope.include(name, more);',
  layout: 'const layout = (name) => __scope.layout(name);',
  capture:
    'const capture = (write) => { const outer = __out; __out = ""; try { write(); return new __Safe(__out); } finally { __out = outer; } };',
};

/** Code that carries on a statement of an earlier tag, so that nothing may be put before it. */
const CONTINUES = /^(?:[)\].,:?]|(?:else|case|default|catch|finally)\b)/;

type Token = ReturnType<typeof eta.parse>[number];

function parse(source: string, file: string): Token[] {
  try {
    return eta.parse(source);
  } catch (error) {
    const [, reason = String(error), line = '1'] = /^(.*) at line (\d+)/.exec((error as Error).message) ?? [];
    throw new TemplateError(file, Number(line), reason, error);
  }
}

export function tagsOf(source: string, file: string): Tag[] {
  return parse(source, file).flatMap((token) =>
    typeof token === 'string' ? [] : [{ code: token.val, line: token.lineNo ?? 1 }],
  );
}

/** The template as lines of JavaScript, each with the line of the file that it comes from. */
function generate(source: string, file: string): Tag[] {
  const lines: Tag[] = [];
  for (const token of parse(source, file)) {
    if (typeof token === 'string') {
      lines.push({ code: `__out += '${token}';`, line: lines.at(-1)?.line ?? 1 });
      continue;
    }
    const { t: kind, val, lineNo: first = 1 } = token;
    const note = CONTINUES.test(val) || /^}\s*while\b/.test(val) ? '' : `__line = ${first}; `;
    const code =
      kind === 'e' ? note + val : `__out += ${kind === 'r' ? '__raw' : '__print'}((__line = ${first}, ${val}\n));`;
    lines.push(
      ...code.split('\n').map((each, at) => ({ code: each, line: first + Math.min(at, val.split('\n').length - 1) })),
    );
  }
  return lines;
}

export function compile(text: string, file: string): (scope: TemplateScope) => string {
  const source = text.replace(/^\uFEFF/, '').replace(/\r?\n$/, '');
  const lines = generate(source, file);
  const code = lines.map((each) => each.code).join('\n');
  const variables = Object.keys(VARIABLES).filter((name) => new RegExp(`\\b${name}\\b`).test(code));
  const head = `'use strict'; return (__scope) => { let __out = '', __line = 1; ${variables.map((name) => VARIABLES[name]).join(' ')}`;
  const body = `${head} try {\n${code}\n} catch (error) { throw __fail(error, __line); } return __out; };`;
  const raw = (value: unknown): string => String(value ?? '');
  const fail = (error: unknown, line: number): unknown => {
    if (error instanceof TemplateError || error instanceof RequestError) return error;
    const reason = error instanceof Error ? error.message : String(error);
    return new TemplateError(file, line, reason, error instanceof ModelError ? undefined : error);
  };
  try {
    return compileFunction(body, ['__print', '__raw', '__Safe', '__fail'], { filename: file, lineOffset: -1 })(
      print,
      raw,
      SafeHtml,
      fail,
    );
  } catch (error) {
    const at = Number(/:(\d+)\n/.exec((error as Error).stack ?? '')?.[1] ?? 1);
    const known = lines[at - 1];
    const reason = known ? (error as Error).message : 'A block is not closed. Write <% } %> where it ends.';
    throw new TemplateError(file, (known ?? lines.at(-1))?.line ?? 1, reason, error);
  }
}
