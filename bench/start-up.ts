import { execFileSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { median, printFigures } from './measure.js';

const run = (command: string, ...args: string[]): string => execFileSync(command, args, { encoding: 'utf8' });

function importTime(name: string, first = ''): number {
  const code = `${first}; const start = performance.now(); await import('${name}'); console.log(performance.now() - start)`;
  return median(Array.from({ length: 7 }, () => Number(run(process.execPath, '--input-type=module', '-e', code))));
}

function sizeOf(folder: string): number {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter(
    (name) => !name.includes('node_modules'),
  );
  return files
    .map((name) => statSync(join(folder, name)))
    .reduce((sum, each) => sum + (each.isFile() ? each.size : 0), 0);
}

export function benchStartUp(): void {
  printFigures(
    'Importing, in a new process',
    {
      express: importTime('express'),
      'then express-editorfor': importTime('express-editorfor', "await import('express')"),
    },
    'ms',
  );
  const [{ unpackedSize }] = JSON.parse(run('npm', 'pack', '--dry-run', '--json', '--ignore-scripts')) as [
    { unpackedSize: number },
  ];
  const own = Object.keys(JSON.parse(run('npm', 'pkg', 'get', 'dependencies')) as object)
    .map((name) => `:root > [name="${name}"]`)
    .join();
  const needed = JSON.parse(run('npm', 'query', `:is(${own}), :is(${own}) *`)) as { path: string }[];
  printFigures(
    'Installed, without Express',
    {
      'express-editorfor': unpackedSize / 1e6,
      [`its ${needed.length} dependencies`]: needed.reduce((sum, { path }) => sum + sizeOf(path), 0) / 1e6,
    },
    'MB',
  );
}
