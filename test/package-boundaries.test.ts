import { fileURLToPath } from 'node:url';
import { ESLint } from 'eslint';
import { expect, test } from 'vitest';

const eslint = new ESLint({ cwd: fileURLToPath(new URL('..', import.meta.url)) });

async function errors(filePath, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  return messages
    .filter(
      ({ ruleId, fatal, severity }) => fatal || (ruleId === 'relset/package-boundaries' && severity === 2),
    )
    .map(({ messageId, message }) => messageId ?? message);
}

test.each([
  ['direction', 'packages/dataset/src/a.ts', "import { model } from '@relset/model';"],
  ['direction', 'packages/dataset/src/a.ts', "import type { Model } from '@relset/model';"],
  ['direction', 'packages/dataset/src/a.ts', "export * from '@relset/model/plugin';"],
  ['direction', 'packages/dataset/src/a.ts', "export { model } from '@relset/model';"],
  ['direction', 'packages/dataset/src/a.ts', 'await import(`@relset/model`);'],
  ['direction', 'packages/dataset/src/a.ts', "type M = import('@relset/model').Model;"],
  ['direction', 'packages/dataset/src/a.ts', "require('@relset/model');"],
  ['direction', 'packages/model/src/a.ts', "import '@relset/schema';"],
  ['direction', 'packages/cli/src/a.ts', "import '@relset/testing';"],
  ['namesPlugin', 'packages/cli/src/a.ts', "import '@relset/plugin-combine';"],
  ['namesPlugin', 'packages/plugin-archive/src/a.ts', "import '@relset/plugin-paranoid';"],
  ['namesPlugin', 'packages/model/src/a.ts', 'throw new Error(`Install @relset/plugin-paranoid.`);'],
  ['namesPlugin', 'packages/adapter-mysql/src/a.ts', "import { many } from '@relset/plugin-combine';"],
  ['direction', 'packages/adapter-mysql/src/a.ts', "import { oneToMany } from '@relset/associations';"],
  ['notExported', 'packages/model/src/a.ts', "import '@relset/dataset/errors';"],
  ['notExported', 'packages/model/test/a.test.ts', "import '@relset/dataset/src/errors.js';"],
  ['foreignFile', 'packages/model/src/a.ts', "import '../../dataset/src/errors.js';"],
  ['foreignFile', 'packages/model/src/a.ts', "import '../../../scripts/workspace.js';"],
  ['foreignFile', 'packages/model/test/a.test.ts', "import '../../dataset/src/errors.js';"],
  ['foreignFile', 'examples/demo/src/a.ts', "import '../../../packages/dataset/src/index.js';"],
  ['unlisted', 'packages/plugin-new/src/a.ts', "import '@relset/dataset';"],
])('the linter fails with %s in %s on %s', async (id, path, code) => {
  expect(await errors(path, code)).toEqual([id]);
});

test.each([
  ['packages/associations/src/a.ts', "import '@relset/model/plugin';"],
  ['packages/adapter-mysql/src/a.ts', "import type { CombinePart } from '@relset/plugin-combine';"],
  ['packages/model/src/class/a.ts', "import '../index.js';"],
  ['packages/plugin-combine/src/a.ts', "throw new Error('@relset/plugin-combine needs a key.');"],
  ['packages/dataset/test/a.test.ts', "import '@relset/plugin-combine'; import '../src/errors.js';"],
])('the linter accepts, in %s, %s', async (path, code) => {
  expect(await errors(path, code)).toEqual([]);
});
