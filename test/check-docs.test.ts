import { execFile } from 'node:child_process';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeAll, expect, test } from 'vitest';

const root = fileURLToPath(new URL('..', import.meta.url));
const block = (marks, ...lines) => ['```ts' + marks, ...lines, '```'].join('\n');

const pages = {
  good: [
    block(' file=lib/twice.ts', 'export const twice = (n: number) => n * 2;'),
    block('', "import { twice } from './lib/twice.js';", "const text = '1; // => 2';"),
    block(' no-run', 'process.exit(text.length);'),
    block(
      '',
      'await Promise.resolve({',
      '  n: twice(2),',
      '}); // => { n: 4 }',
      "'a//b'; // => 'a//b' // a remark",
    ),
    block('', 'new URL(process.env.DATABASE_URL!).hostname; // => "127.0.0.1"'),
    '```sh\nnot TypeScript\n```',
  ].join('\n\nText.\n\n'),
  claim: `# Title\n\n${block('', '1 + 1; // => 2', '[1n]; // => [1]')}`,
  type: `# Title\n\n${block(' no-run', "const n: number = 'one';")}`,
  crash: block('', 'const n = 1;', 'throw new Error(`boom ${n}`);'),
  idle: block(' norun', 'const n = 1; // => 1', 'function never() {', '  n; // => 2', '}'),
};

let outcome;
const problems = (name) =>
  outcome.stderr
    .split('\n')
    .flatMap((line) => (/^\/\S+\/(\w+)\.md:(\d+: .*)/.exec(line)?.[1] === name ? line.split('.md:')[1] : []));

beforeAll(async () => {
  const folder = await mkdtemp(join(tmpdir(), 'relset-pages-'));
  const paths = Object.keys(pages).map((name) => join(folder, `${name}.md`));
  await Promise.all(Object.values(pages).map((text, index) => writeFile(paths[index], text)));
  outcome = await new Promise((resolve) => {
    const args = ['--import', 'tsx', 'scripts/check-docs/main.ts', ...paths];
    execFile(process.execPath, args, { cwd: root }, (error, stdout, stderr) =>
      resolve({ code: error?.code, stdout, stderr }),
    );
  });
  return () => rm(folder, { recursive: true });
}, 120_000);

test('passes a page whose claims hold, and fails the run for the others', () => {
  expect(problems('good')).toEqual([]);
  expect(outcome).toMatchObject({ code: 1, stdout: 'Checked 5 page(s): 6 problem(s).\n' });
});

test('reports a wrong claim with its line and both values', () => {
  expect(problems('claim')).toEqual(['5: The page claims']);
  expect(outcome.stderr).toMatch(/\[ 1 \]\s+but the result is\s+\[ 1n \]/);
});

test('reports a type error, also in a block that does not run', () => {
  expect(problems('type')).toEqual(["4: TS2322: Type 'string' is not assignable to type 'number'."]);
});

test('reports the line at which a page throws', () => {
  expect(problems('crash')).toEqual(['3: The page failed.']);
  expect(outcome.stderr).toContain('boom 1');
});

test('reports an unknown mark, and claims that nothing would check', () => {
  expect(problems('idle')).toEqual([
    expect.stringMatching(/^1: Unknown mark "norun"/),
    expect.stringMatching(/^2: A claim must follow an expression/),
    expect.stringMatching(/^4: This claim was never reached/),
  ]);
});
