// A set-up file of vitest. It skips what the chosen adapter opts out of, and fails on an entry that matches nothing.
import { existsSync } from 'node:fs';
import { beforeAll, beforeEach, type RunnerTask } from 'vitest';
import { chosenAdapter } from './chosen.js';

const ROOT = new URL('../../../../', import.meta.url);

const entries = (chosenAdapter?.optOuts ?? []).flatMap(({ reason, tests }) =>
  Object.entries(tests).flatMap(([file, titles]) => titles.map((title) => ({ file, title, reason }))),
);

function titlesIn(task: RunnerTask): string[] {
  return [task.name, ...(task.type === 'suite' ? task.tasks.flatMap(titlesIn) : [])];
}

function titlesAround(task: RunnerTask | undefined): string[] {
  return task ? [task.name, ...titlesAround(task.suite)] : [];
}

// eslint-disable-next-line no-empty-pattern -- vitest reads the names of fixtures from this pattern.
beforeAll(({}, suite) => {
  const titles = titlesIn(suite);
  const stale = entries.filter(({ file, title }) =>
    file === suite.name ? !titles.includes(title) : !existsSync(new URL(file, ROOT)),
  );
  if (stale.length === 0) return;
  const list = stale.map(({ file, title }) => `\n  ${file}: ${title}`).join('');
  throw new Error(`These opt-outs match no test. Correct or remove them:${list}`);
});

beforeEach(({ task, skip }) => {
  const titles = titlesAround(task);
  const entry = entries.find(({ file, title }) => file === task.file.name && titles.includes(title));
  if (entry) skip(entry.reason);
});
