import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fixture } from './copies.js';

const released: Record<string, string[]> = JSON.parse(readFileSync(fixture('exports.json'), 'utf8'));

test.each(Object.entries(released))('%s exports all that it did in the release', async (entry, names) => {
  const exported = await import(entry);
  expect(names.filter((name) => exported[name] === undefined)).toEqual([]);
});
