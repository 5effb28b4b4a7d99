import { deepStrictEqual as equal, rejects } from 'node:assert';
import { ExclusionViolation } from '@relset/dataset';
import { exclusion, fullText, jsonb, pgArray, pgExtensions, rangeType } from '@relset/pg-extensions';
import { pgComment } from '@relset/plugin-pg-comment';
import { statementCache } from '@relset/plugin-pg-statement-cache';
import { type Expression, sql, table } from '@relset/sql-ast';
import type { Library } from './library.js';
import { books, loans } from './tables.js';

export async function dateArithmetic({ plain }: Library): Promise<void> {
  const dueOn: Expression<string> = loans.lentOn.plus(7);
  const remindAt: Expression<Date> = loans.seenAt.plus('1 day');
  const rows = plain.from(loans).order('id');
  equal(await rows.select({ dueOn, remindAt }).first(), {
    dueOn: '2031-03-04',
    remindAt: new Date('2031-02-01T10:00:00Z'),
  });
  equal(await rows.where(dueOn.lt('2031-04-01')).pluck('id'), [1]);
}

export async function postgresPlugins(library: Library): Promise<void> {
  const db = library.db
    .use(pgExtensions())
    .use(pgComment())
    .use(statementCache({ prepareAfter: 1 }));
  const rows = db.from(books).order('id');
  equal(await rows.where(pgArray(books.keywords).contains(['green'])).pluck('id'), [2]);
  equal(await rows.where(jsonb(books.details).contains({ pages: 90 })).pluck('id'), [1]);
  equal(await rows.where(fullText(books.title, { language: 'english' }).matches('tide')).pluck('id'), [3]);
  equal(await db.withAdvisoryLock('stocktaking', () => rows.unprepared().count()), 3);
  equal(await db.transaction(() => rows.forUpdate({ skipLocked: true }).pluck('id')), [1, 2, 3]);

  await db.commentOn('table', books, 'One row for each title');
  equal(await db.commentFor(books), 'One row for each title');

  await db.createFunction('twice', 'select n * 2', {
    args: [{ name: 'n', type: 'integer' }],
    returns: 'integer',
  });
  equal(await db.query(sql`select twice(21)`).get(), 42);

  const closures = table(
    'closures',
    { days: rangeType('daterange') },
    { constraints: (c) => [exclusion([[c.days, '&&']])] },
  );
  const closure = { days: { lower: '2031-12-24', upper: '2031-12-27' } };
  await db.createTable(closures);
  equal(await db.copyRows(closures, [closure]), 1);
  await rejects(db.from(closures).insert(closure), ExclusionViolation);
}
