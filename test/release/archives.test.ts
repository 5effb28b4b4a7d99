import { gt, jsonNull } from '@relset/sql-ast';
import { eachDatabase, postgresTarget, sqliteTarget } from '@relset/testing';
import { describe, expect, test } from 'vitest';
import { archivedRows, archivingModel } from './application/archives.js';
import { asRead } from './application/samples.js';
import { samples } from './application/tables.js';
import { openCopy } from './copies.js';

eachDatabase('rows that the release archived', (target) => {
  describe.each([
    ['PostgreSQL', postgresTarget],
    ['SQLite', sqliteTarget],
  ])('in %s', (_, newTarget) => {
    const cold = newTarget();
    const rows = archivedRows(target.kind, cold.kind);

    async function open() {
      const db = await openCopy(target);
      return { db, Sample: archivingModel(db, await openCopy(cold, 'archive')) };
    }

    test('read whole', async () => {
      const { Sample } = await open();
      expect(await Sample.archived().order('archiveId').all()).toEqual(
        rows.map((row, index) => ({
          ...asRead(row),
          archiveId: index + 1,
          archivedAt: expect.any(Date),
          archiveServer: 'primary',
        })),
      );
    });

    test('are restored', async () => {
      const { db, Sample } = await open();
      for (const { id } of rows) await Sample.restoreArchived(id);
      const restored = db
        .from(samples)
        .where({ id: gt(100) })
        .order('id');
      expect(await restored.all()).toEqual(rows.map(asRead));
      expect(await restored.where({ json: jsonNull }).pluck('id')).toEqual([106]);
      expect(await Sample.archived().count()).toBe(0);
    });

    // An application that upgrades need not call createArchiveTable() again, but may.
    test.each(['as it is', 'after createArchiveTable()'])(
      'get a new copy beside them, in the table %s',
      async (when) => {
        const { Sample } = await open();
        if (when !== 'as it is') await Sample.createArchiveTable();
        await (await Sample.findOrThrow(1)).destroy();
        expect(await Sample.archived().order('archiveId').pluck('id')).toEqual([
          ...rows.map(({ id }) => id),
          1,
        ]);
        expect((await Sample.restoreArchived(1)).toJSON()).toEqual({ ...rows[0], id: 1 });
        expect((await Sample.restoreArchived(101)).toJSON()).toEqual(rows[0]);
      },
    );
  });
});
