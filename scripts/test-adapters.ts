// Runs the shared tests on the further adapters: pnpm test:adapters [NAME] [PATH...]
import { adapterRun, OTHER_ADAPTERS } from '@relset/testing/adapters';
import { nodeProgram } from './node-program.js';
import { runCommand, runVitest } from './vitest.js';

function testOn(name: string, args: readonly string[]): number {
  const { node, flags = [], paths } = adapterRun(name);
  const program = node ? nodeProgram(node) : process.execPath;
  console.log(`Testing on ${name}`);
  const named = args.some((arg) => !arg.startsWith('-'));
  return runVitest([...flags, ...args, ...(named ? [] : paths)], { RELSET_ADAPTER: name }, program);
}

runCommand((args) => {
  const [first = '', ...rest] = args;
  if (/^\w[\w-]*$/.test(first)) return testOn(first, rest);
  return Math.max(0, ...Object.keys(OTHER_ADAPTERS).map((name) => testOn(name, args)));
});
