import { schema } from '@relset/schema';
import {
  createTableOperation,
  defineOperation,
  previewingDdl,
  recordingDdl,
  reverseOperations,
  runOperation,
} from '@relset/schema/plugin';
import { check, col, sql, t, table, unique } from '@relset/sql-ast';
import { eachDatabase, postgresTarget } from '@relset/testing';
import { describe, expect, it } from 'vitest';

const artists = table('artists', { id: t.id(), name: t.text({ size: 80 }).nullable().comment('Known as') });

async function changeAll(db) {
  await db.createTable(table('tags', { id: t.id(), label: t.text().index() }));
  await db.createJoinTable({ artistId: artists, tagId: 'tags' });
  await db.alterTable(artists, (a) =>
    a
      .addColumn('born', t.integer().nullable().named('birth year'))
      .addIndex(['born'])
      .addConstraint(check(col('born').gt(0)))
      .addConstraint(unique(['name']))
      .setNotNull('name')
      .renameColumn('name', 'title'),
  );
  await db.renameTable('tags', 'labels');
  await db.createView('everyone', sql`select title from artists`);
}

eachDatabase('operations', (target) => {
  it('are recorded without a statement, and their reversal restores the schema', async () => {
    const db = target.connect().use(schema());
    await db.createTable(artists);
    const before = await db.describeSchema();
    const operations = [];
    target.log.length = 0;
    await changeAll(recordingDdl(db, (operation) => operations.push(operation)));
    expect(target.log).toEqual([]);
    for (const operation of operations) await runOperation(db, operation);
    expect(await db.tables()).toEqual(['artists', 'artists_tags', 'labels']);
    for (const operation of reverseOperations(operations)) await runOperation(db, operation);
    expect(await db.describeSchema()).toEqual(before);
  });

  it('say which step is irreversible', async () => {
    const operations = [];
    const db = recordingDdl(target.connect().use(schema()), (operation) => operations.push(operation));
    await db.alterTable(artists, (a) => a.dropColumn('name'));
    await db.dropTable(artists);
    await db.createTable(artists, { ifNotExists: true });
    for (const [i, reason] of [/its dropColumn/, /dropTable\(\) is irreversible/, /ifNotExists/].entries()) {
      expect(() => reverseOperations([operations[i]])).toThrow(reason);
    }
  });

  it('are printed in a preview, also for tables that do not exist yet', async () => {
    const db = target.connect().use(schema());
    const printed = [];
    const preview = previewingDdl(db, (text) => printed.push(text));
    await preview.createTable(artists);
    await changeAll(preview);
    await preview.alterTable(artists, (a) =>
      a.setType('title', t.integer()).setDefault('title', 1).dropIndex(['born']).dropPrimaryKey(),
    );
    if (target.kind === 'mysql') {
      expect(printed).toContainEqual(expect.stringContaining('index `tags_label_index` (`label`)'));
      expect(printed).toContain('alter table `artists` drop index `artists_born_index`');
    } else {
      expect(printed).toContain('create index "tags_label_index" on "tags" ("label")');
      expect(printed).toContain('drop index "artists_born_index"');
    }
    expect(await db.tables()).toEqual([]);
  });

  it('reach the hooks inside their transaction, whichever plugin came first', async () => {
    const seen = [];
    const watcher = {
      name: 'watcher',
      setup: () => ({
        async afterDdl(event) {
          seen.push([
            event.action,
            await event.db.tableExists(artists),
            event.created.find(({ name }) => name === 'name').comment,
          ]);
          throw new Error('refused');
        },
      }),
    };
    for (const db of [
      target.connect().use(watcher).use(schema()),
      target.connect().use(schema()).use(watcher),
    ]) {
      await expect(db.createTable(artists)).rejects.toThrow('refused');
      expect(await db.tableExists(artists)).toBe(false);
    }
    expect(seen).toEqual(Array(2).fill(['createTable', true, 'Known as']));
  });

  it("of a plugin's own kind are atomic without schema()", async () => {
    const script = defineOperation({
      action: 'script',
      async perform(statements, ddl) {
        for (const statement of statements) await ddl.run(statement);
      },
    });
    const db = target.connect();
    await expect(runOperation(db, script(['create table a (x int)', 'nonsense']))).rejects.toThrow(/syntax/);
    expect(await db.use(schema()).tables()).toEqual([]);
  });
});

describe('a plugin', () => {
  const target = postgresTarget();

  it('adds clauses to CREATE TABLE', async () => {
    const db = target.connect();
    await runOperation(db, createTableOperation(artists, {}, { suffix: 'partition by range (id)' }));
    await runOperation(
      db,
      createTableOperation('rest', {}, { columns: 'partition of artists', suffix: 'default' }),
    );
    await db.from(artists).insert({ name: 'a' });
    expect(await db.from('rest').pluck('name')).toEqual(['a']);
  });
});
