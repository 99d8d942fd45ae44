import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';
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
  const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8')) as {
    packages: Record<string, { dependencies?: object }>;
  };
  const needed = new Set(['']);
  for (const path of needed)
    for (const name of Object.keys(packages[path]?.dependencies ?? {}))
      needed.add(packages[`${path}/node_modules/${name}`] ? `${path}/node_modules/${name}` : `node_modules/${name}`);
  needed.delete('');
  printFigures(
    'Installed, without Express',
    {
      'express-editorfor': unpackedSize / 1e6,
      [`its ${needed.size} dependencies`]: [...needed].reduce((sum, path) => sum + sizeOf(path), 0) / 1e6,
    },
    'MB',
  );
}
