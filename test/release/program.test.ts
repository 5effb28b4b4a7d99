import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';
import { partsFor, run } from './program/main.js';

eachDatabase('the program written against the release', (target) => {
  test.each(Object.entries(partsFor(target.kind)))('runs %s', async (name, part) => {
    expect(await run(target.adapter(), { [name]: part })).toEqual([name]);
  });
});
