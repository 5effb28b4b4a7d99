import { migrate, rollback } from '@relset/schema';
import { t } from '@relset/sql-ast';
import { KINDS, portableSql } from '@relset/testing';
import { expect, test } from 'vitest';
import { expectCatalogue, STOCKED } from './catalogue.js';
import { eachOrder } from './orders.js';

const migrations = {
  '001_add_rating': {
    change: (db) =>
      db.alterTable('albums', (a) => a.addColumn('rating', t.integer().default(3).comment('Out of five'))),
  },
  '002_shout': {
    async up(db) {
      await db.alterTable('albums', (a) => a.setType('rating', t.text()));
      await db.run('update albums set title = upper(title)');
    },
    async down(db) {
      await db.run('update albums set title = concat(substr(title, 1, 1), lower(substr(title, 2)))');
    },
  },
};

eachOrder('migrations under every plugin', KINDS, (context) => {
  const { shop, other, target } = context;

  test('cached results and prepared statements follow a migration, in every process', async () => {
    // Without a definition the query is `select *`, whose result changes its shape with the table.
    const ratings = () =>
      Promise.all(
        [shop, other].flatMap(({ db }) =>
          [db.from('albums').cached(), db.from('albums')].map(async (all) => (await all.first()).rating),
        ),
      );
    await expectCatalogue(context, STOCKED);
    expect(await ratings()).toEqual(Array(4).fill(undefined));

    await migrate(other.db, { migrations, to: 1 });
    expect(await ratings()).toEqual(Array(4).fill(3));
    if (target.kind === 'postgres')
      expect(await shop.db.commentFor(['albums', 'rating'])).toBe('Out of five');

    await expectCatalogue(context, STOCKED);
    await migrate(other.db, { migrations });
    expect(await ratings()).toEqual(Array(4).fill('3'));
    await expectCatalogue(context, ['Ada: DAWN[folk] DUSK[]', 'Bo: ECHO[live]']);

    await rollback(shop.db, { migrations, to: 0 });
    expect(await ratings()).toEqual(Array(4).fill(undefined));
    await expectCatalogue(context, STOCKED);
  });

  test('a migration is no N+1, and its dry run changes neither rows nor cached results', async () => {
    await expectCatalogue(context, STOCKED);
    const steps = await migrate(other.db, { migrations, to: 1, dryRun: true });
    expect(steps[0].statements.join('\n')).toContain(portableSql(target, 'add column "rating"'));
    expect(await context.sent(() => expectCatalogue(context, STOCKED))).toEqual([]);
    expect(await shop.db.from('albums').first()).not.toHaveProperty('rating');

    const applied = await shop.db.detectDuplicateQueries(() => migrate(shop.db, { migrations }));
    expect(applied.map(({ name }) => name)).toEqual(Object.keys(migrations));
  });
});
