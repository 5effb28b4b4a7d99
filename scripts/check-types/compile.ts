import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { ROOT } from '../workspace.js';
import type { Program } from './programs.js';

export interface Compilation {
  /** The compiler's name among the root's dependencies. */
  readonly compiler: string;
  readonly program: Program;
  readonly exactOptionalPropertyTypes: boolean;
}

const OPTIONS = {
  module: 'nodenext',
  target: 'es2022',
  lib: ['es2023', 'esnext.disposable'],
  types: ['node'],
  strict: true,
  skipDefaultLibCheck: true,
  noEmit: true,
};

/** A type error in another project's declarations. A syntax error, TS1xxx, stops all checking and so does count. */
const FOREIGN = /^node_modules\/\S+ error TS(?!1\d{3}:)/;

/** Runs a compiler, with its configuration in the file `tsconfig`, and returns the errors. */
export async function compile(
  { compiler, program, exactOptionalPropertyTypes }: Compilation,
  tsconfig: string,
): Promise<string[]> {
  const compilerOptions = { ...OPTIONS, ...program.options, exactOptionalPropertyTypes };
  const tooNew = compiler === 'typescript-oldest' ? [join(ROOT, '**', 'test', 'typescript-5.5')] : [];
  const exclude = [...(program.exclude ?? []), ...tooNew];
  writeFileSync(tsconfig, JSON.stringify({ compilerOptions, include: program.include, exclude }, null, 2));
  const tsc = join(ROOT, 'node_modules', compiler, 'bin', 'tsc');
  const child = spawn(process.execPath, [tsc, '--project', tsconfig, '--pretty', 'false'], { cwd: ROOT });
  const [printed, crash] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  if (crash || child.signalCode || (child.exitCode !== 0 && !printed))
    return [`The compiler failed (${child.signalCode ?? child.exitCode}). ${crash}`];
  return printed
    .split(/\n(?! )/)
    .filter((error) => error !== '' && !FOREIGN.test(error))
    .map((error) => error.replace(/^[^\s(]+(?=\()/, program.sourceOf));
}
