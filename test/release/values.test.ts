import { isDeepStrictEqual } from 'node:util';
import { gt } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';
import { asRead, type Sample, WRITTEN } from './application/samples.js';
import { samples } from './application/tables.js';
import { openCopy } from './copies.js';

eachDatabase('values that the release stored', (target) => {
  const written = WRITTEN[target.kind];
  const columns = Object.keys(written[0]!).filter((column) => column !== 'id') as (keyof Sample)[];
  const holders = (column: keyof Sample, value: unknown) =>
    written.filter((row) => isDeepStrictEqual(row[column], value)).map((row) => row.id);

  test('read whole', async () => {
    const rows = (await openCopy(target)).from(samples).order('id');
    expect(await rows.all()).toEqual(written.map(asRead));
    const streamed = [];
    for await (const row of rows.stream({ batchSize: 3 })) streamed.push(row);
    expect(streamed).toEqual(written.map(asRead));
  });

  test('read without a definition', async () => {
    const db = await openCopy(target);
    expect(await db.from('samples').where({ id: 1 }).first()).toMatchObject({
      integer: 42,
      bigint: 9007199254740993n,
      real: 0.30000000000000004,
      decimal: '7.50',
      short_text: 'née',
      boolean: true,
      date: '2032-02-29',
      time: '14:30:00',
      timestamp: new Date('2031-03-09T14:30:00.120Z'),
      zoneless: new Date('2031-03-09T02:30:00Z'),
      json: { sides: [1, 2.5, null, true] },
      bytes: Buffer.from([0x27, 0x00, 0x5c, 0xff]),
      integers: [3, 1, 2],
      decimals: ['7.50', '-0.01'],
    });
  });

  test('each find their rows', async () => {
    const rows = (await openCopy(target)).from(samples).order('id');
    for (const column of columns) {
      for (const { id, [column]: value } of written) {
        const found = await rows.where({ [column]: value }).pluck('id');
        expect.soft(found, `${column} of row ${id}`).toEqual(holders(column, value));
      }
    }
  });

  test('are equal, in the database, to the same values written today', async () => {
    const rows = (await openCopy(target)).from(samples);
    const before = new Map<string, number>();
    const distinct = (column: keyof Sample) => rows.select(column).distinct().count();
    for (const column of columns) before.set(column, await distinct(column));

    await rows.insertMany(written.map((row) => ({ ...row, id: row.id + 200 })));
    for (const column of columns) expect.soft(await distinct(column), column).toBe(before.get(column));
    expect(
      await rows
        .where({ id: gt(200) })
        .order('id')
        .all(),
    ).toEqual(written.map((row) => asRead({ ...row, id: row.id + 200 })));
  });
});
