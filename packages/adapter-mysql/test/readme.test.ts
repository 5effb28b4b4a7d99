import { readFileSync } from 'node:fs';
import { MYSQL_OPT_OUTS } from '@relset/testing/adapters';
import { expect, test } from 'vitest';

test('the README lists the reason of each opt-out, and no other', () => {
  const readme = readFileSync(new URL('../README.md', import.meta.url), 'utf8');
  const listed = readme
    .slice(readme.indexOf('The shared tests skip'))
    .split(/\n## /)[0]
    .split('\n- ')
    .slice(1);
  expect(new Set(listed.map((item) => item.replace(/\s+/g, ' ').trim()))).toEqual(
    new Set(MYSQL_OPT_OUTS.map(({ reason }) => reason)),
  );
});
