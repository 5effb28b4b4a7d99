import { readFileSync } from 'node:fs';
import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';
import { orders } from './application/orders.js';
import { fixture, openCopy } from './copies.js';

eachDatabase('page cursors that the release gave', (target) => {
  const stored: Record<string, string[]> = JSON.parse(
    readFileSync(fixture(`${target.kind}/cursors.json`), 'utf8'),
  );

  test('each give the next page, whose cursor gives the rest', async () => {
    const all = orders(await openCopy(target));
    expect(Object.keys(stored)).toEqual(Object.keys(all));
    for (const [name, { dataset, ids }] of Object.entries(all)) {
      expect(stored[name], name).toHaveLength(ids.length - 1);
      for (const [index, after] of stored[name]!.entries()) {
        const page = await dataset.page({ size: 2, after });
        const rest = page.next ? (await dataset.page({ size: 9, after: page.next })).rows : [];
        expect
          .soft(
            [page.rows, rest].map((rows) => rows.map(({ id }) => id)),
            `${name}, after row ${ids[index]}`,
          )
          .toEqual([ids.slice(index + 1, index + 3), ids.slice(index + 3)]);
      }
    }
  });

  test('are refused by another order', async () => {
    const { dataset } = orders(await openCopy(target)).bigint!;
    await expect(dataset.page({ size: 2, after: stored.integer![0] })).rejects.toMatchObject({
      name: 'ValueError',
    });
  });
});
