import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { summary } from '../measure.mjs';
import { rounds, wantsContender } from '../selection.mjs';
import { bundle } from './bundle.mjs';

const PROGRAMS = [
  { name: 'Relset', module: 'relset' },
  { name: 'Drizzle', module: 'drizzle' },
  { name: 'Kysely', module: 'kysely' },
];

/** Runs a program, and gives what it prints and the milliseconds until it does. */
async function firstRow(path, url) {
  const start = performance.now();
  const child = spawn(process.execPath, [path, url], { stdio: ['ignore', 'pipe', 'inherit'] });
  let time;
  let row = '';
  child.stdout.on('data', (text) => {
    time ??= performance.now() - start;
    row += text;
  });
  const [code] = await once(child, 'close');
  if (code !== 0 || !row.startsWith('{')) throw new Error(`${path} gave no row, or failed afterwards.`);
  return { time, row };
}

/** For each program, the size of its bundle, and the time to its first row as `installed` and as `bundled`. */
export async function measureStart(url) {
  const programs = [];
  for (const { name, module } of PROGRAMS.filter(wantsContender)) {
    const source = fileURLToPath(new URL(`programs/${module}.mjs`, import.meta.url));
    const { path, ...sizes } = await bundle(source);
    programs.push({ name, sizes, runs: [source, path].map((file) => ({ file, times: [] })) });
  }
  const runs = programs.flatMap((program) => program.runs);

  // This also brings the files into the system's cache.
  const rows = new Set();
  for (const { file } of runs) rows.add((await firstRow(file, url)).row);
  if (rows.size > 1) throw new Error(`The programs print different rows:\n${[...rows].join('')}`);

  for (let round = 0; round < rounds(); round++) {
    for (const { file, times } of round % 2 ? runs.toReversed() : runs)
      times.push((await firstRow(file, url)).time);
  }
  return programs.map(({ name, sizes, runs: [installed, bundled] }) => ({
    name,
    ...sizes,
    installed: summary(installed.times),
    bundled: summary(bundled.times),
  }));
}
