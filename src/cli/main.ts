#!/usr/bin/env node
import { parseArgs } from 'node:util';
import { didYouMean } from '../text/nearest.js';
import { check } from './check/load.js';
import { eject } from './eject.js';
import { init } from './init.js';
import { ownVersion, UsageError } from './shell.js';

const HELP = `Usage: express-editorfor <command>

Commands:
  init [folder]       Write a small working application. Overwrites nothing.
  eject <Template>    Copy a built-in template into your views, to change it. Overwrites nothing.
                      For example String, DisplayTemplates/Url, Parts/Field or layout.
      --views <folder>    Where your views are. "views" by default.
  check <module>      Load a module that calls createForms and exports your models, and report
                      mistakes in the models and views. A view names its model in a comment:
                      <% /* @model Account */ %>

Options:
  -h, --help          Show this text.
  -v, --version       Show the version.

Exit codes: 0 done, 1 refused or mistakes found, 2 wrong usage.`;

const OPTIONS = {
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
  views: { type: 'string' },
} as const;

function readArguments(): ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>> {
  try {
    return parseArgs({ options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

/** Gives what to print. A command that fails throws. */
async function run(): Promise<string> {
  const { values, positionals } = readArguments();
  const [command, argument, extra] = positionals;
  const required = (what: string): string => {
    if (argument === undefined) throw new UsageError(`${command} needs ${what}.`);
    return argument;
  };
  const commands = new Map<string, () => string | Promise<string>>([
    ['init', () => init(argument ?? '.')],
    ['eject', () => eject(required('the name of a template'), values.views ?? 'views')],
    ['check', () => check(required('a module'))],
  ]);
  if (values.help) return HELP;
  if (values.version) return ownVersion();
  if (command === undefined) throw new UsageError('Name a command.');
  const chosen = commands.get(command);
  if (!chosen) throw new UsageError(`There is no command "${command}".${didYouMean(command, commands.keys())}`);
  if (extra !== undefined) throw new UsageError(`${command} takes one argument.`);
  if (values.views !== undefined && command !== 'eject') throw new UsageError('--views goes with eject.');
  return chosen();
}

// A checked module may have opened a server or a pool, so the process is ended once the text is out.
run().then(
  (text) => process.stdout.write(`${text}\n`, () => process.exit(0)),
  (error: Error) => {
    const isUsage = error instanceof UsageError;
    process.stderr.write(`${error.message}\n${isUsage ? 'See express-editorfor --help.\n' : ''}`, () =>
      process.exit(isUsage ? 2 : 1),
    );
  },
);
