import { associations, manyToOne } from '@relset/associations';
import { model } from '@relset/model';
import { duplicateQueries } from '@relset/plugin-duplicate-queries';
import { t, table } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';

const people = table('people', { id: t.id(), boss: t.integer(), mentor: t.integer() });

eachDatabase('duplicate queries of associations', (target) => {
  test('lazy loads in a loop are found, with the eager call that ends them', async () => {
    const db = target.connect().use(duplicateQueries());
    await db.run(`create table people (id integer primary key, boss integer, mentor integer);
      insert into people values (1, 3, 4), (2, 4, 3), (3, 5, 5), (4, 5, 5), (5, 5, 5)`);
    class Person extends model(db, people).use(associations()) {
      get associations() {
        return { manager: manyToOne(Person, { key: 'boss' }), coach: manyToOne(Person, { key: 'mentor' }) };
      }
    }
    const juniors = Person.query().where({ id: [1, 2] });
    const inLoop = async (dataset: typeof juniors) => {
      for (const person of await dataset.all()) await person.load('manager');
    };
    const together = async () => Promise.all((await juniors.all()).map((person) => person.load('manager')));
    for (const work of [() => inLoop(juniors), together]) {
      await expect(db.detectDuplicateQueries(work)).rejects.toThrow(
        /2 times: select.*\n.*eager\(\{ manager: true \}\)/,
      );
    }
    const eager = juniors.eager({ coach: true, manager: (managers) => managers.eager({ manager: true }) });
    await expect(db.detectDuplicateQueries(() => inLoop(eager))).resolves.toBeUndefined();
  });
});
