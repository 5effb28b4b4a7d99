// Type-checks a large generated application against the built declarations, and limits what that costs.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { ROOT } from '../workspace.js';
import { applicationSource, MODELS, QUERIES } from './application.js';

const BUDGET = 250_000;

// Inside the repository, so that it finds the packages. It stays there, for `tsc --generateTrace`.
const file = join(ROOT, '.tmp', 'type-budget', 'application.ts');
mkdirSync(dirname(file), { recursive: true });
writeFileSync(file, applicationSource());

const program = ts.createProgram([file], {
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2022,
  types: ['node'],
  strict: true,
  skipLibCheck: true,
  noEmit: true,
});
const errors = ts.getPreEmitDiagnostics(program);
const instantiations = program.getInstantiationCount();

if (errors.length > 0) {
  const host = { ...ts.sys, getCanonicalFileName: String, getNewLine: () => '\n' };
  console.error(`${ts.formatDiagnostics(errors.slice(0, 10), host)}${errors.length} type error(s).`);
  process.exitCode = 1;
} else {
  const [used, budget] = [instantiations, BUDGET].map((count) => count.toLocaleString('en'));
  console.log(
    `${MODELS} models and ${QUERIES} queries take ${used} type instantiations. The limit is ${budget}.`,
  );
  process.exitCode = instantiations < BUDGET ? 0 : 1;
}
