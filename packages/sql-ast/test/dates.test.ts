import { col, count, lt, now, placeholder, t, table, UsageError, value } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { expect, test } from 'vitest';
import { filled, outcomes } from './items.js';

const loans = table('loans', {
  n: t.integer(),
  due: t.date(),
  at: t.timestamp(),
  fine: t.timestamp({ as: 'string' }),
  opens: t.time(),
});
const { n, due, at, fine, opens } = loans;
const ROW = {
  n: 2,
  due: '2032-01-31',
  at: new Date('2031-03-09T14:30:15.250Z'),
  fine: '2031-03-31T23:59:59.123456Z',
  opens: '23:30:00.5',
};

eachDatabase('dates', (target) => {
  const gives = (title, cases) =>
    test(title, async () => {
      const db = await filled(target, loans, [ROW]);
      const [actual, expected] = await outcomes(cases, (expression) => db.from(loans).get(expression));
      expect(actual).toStrictEqual(expected);
    });

  gives('a duration moves a value, months first', [
    [() => due.plus({ months: 1 }), '2032-02-29'],
    [() => due.plus({ years: 1, months: 1 }), '2033-02-28'],
    [() => due.plus({ days: 1, months: 1 }), '2032-03-01'],
    [() => due.minus({ weeks: n }), '2032-01-17'],
    [() => at.plus({ hours: 9.5, milliseconds: 750 }), new Date('2031-03-10T00:00:16Z')],
    [() => at.minus({ minutes: 31, seconds: n }), new Date('2031-03-09T13:59:13.250Z')],
    [() => fine.minus({ months: 1 }), '2031-02-28T23:59:59.123456Z'],
    [() => opens.plus({ hours: 1 }), '00:30:00.5'],
    [() => at.plus({ days: null }), null],
  ]);

  gives('the short ways to write it', [
    [() => due.plus(7), '2032-02-07'],
    [() => n.plus(due), '2032-02-02'],
    [() => due.minus(n), '2032-01-29'],
    [() => due.minus('2031-12-31'), 31],
    [() => at.plus('1 day'), new Date('2031-03-10T14:30:15.250Z')],
    [() => at.minus('1 mon 30 minutes'), new Date('2031-02-09T14:00:15.250Z')],
  ]);

  gives('diff has a fraction, and counts part of a month by that month', [
    [() => at.diff(new Date('2031-03-08T02:30:15.250Z'), 'days'), 1.5],
    [() => at.diff(at.plus({ hours: 1 }), 'minute'), -60],
    [() => fine.diff('2031-03-31T23:59:59.123455Z', 'milliseconds'), 0.001],
    [() => due.diff('2031-01-31', 'years'), 1],
    [() => value('2031-02-15', t.date()).diff('2031-01-01', 'months'), 1.5],
    [() => opens.diff('23:00', 'seconds'), 1800.5],
  ]);

  gives('startOf and extract', [
    [() => at.startOf('week'), new Date('2031-03-03T00:00:00Z')],
    [() => at.startOf('quarter'), new Date('2031-01-01T00:00:00Z')],
    [() => fine.startOf('second'), '2031-03-31T23:59:59.000000Z'],
    [() => due.startOf('month'), '2032-01-01'],
    [() => opens.startOf('hour'), '23:00:00'],
    [() => at.extract('dow'), 0],
    [() => at.extract('isodow'), 7],
    [() => at.extract('doy'), 68],
    [() => at.extract('epoch'), ROW.at.getTime() / 1000],
    [() => fine.extract('second'), 59.123456],
    [() => value('2027-01-03', t.date()).extract('week'), 53],
    [() => value('2027-01-03', t.date()).extract('isoyear'), 2026],
  ]);

  gives('a cast keeps the fraction of a second', [
    [() => fine.cast(t.time()), '23:59:59.123456'],
    [() => fine.cast(t.timestamp({ as: 'string' })), ROW.fine],
    [() => fine.cast(t.date()), '2031-03-31'],
    [() => fine.cast(t.text()), '2031-03-31 23:59:59.123456+00'],
    [() => due.cast(t.timestamp()), new Date('2032-01-31T00:00:00Z')],
  ]);

  test('what has no meaning is refused before anything is sent', async () => {
    const db = await filled(target, loans, [ROW]);
    const sent = target.log.length;
    for (const [make, message] of [
      [() => at.plus(7), /plus\(\) does not take timestamp and integer \("at"\)/],
      [() => due.plus({ hours: 1 }), /no time of day/],
      [() => opens.plus({ days: 1 }), /no date/],
      [() => due.plus({ days: 1.5 }), /whole number/],
      [() => due.plus({ day: 1 }), /Did you mean "days"/],
      [() => due.plus({ days: undefined }), /"days" is undefined/],
      [() => due.plus({}), /needs an amount/],
      [() => n.startOf('day'), /does not take integer/],
      [() => at.startOf("day'--"), /must be one of/],
      [() => at.cast(t.integer()), /no conversion from timestamp to integer/],
    ]) {
      const refusal = await (async () => db.from(loans).get(make()))().catch((error) => error);
      expect(refusal).toBeInstanceOf(UsageError);
      expect(refusal.message).toMatch(message);
    }
    await expect(db.from(loans).everyRow().update({ due: n })).rejects.toThrow(/integer to date for "due"/);
    expect(target.log.length).toBe(sent);
  });

  test('they work in writes, filters, groups and prepared statements', async () => {
    const db = await filled(target, loans, [ROW, { ...ROW, n: 3, at: new Date('2001-03-01T00:00:00Z') }]);
    const rows = db.from(loans);
    await rows.where({ n: 2 }).update({ due: due.plus(7), opens: fine });
    expect(await rows.where({ n: 2 }).pluck('due', 'opens')).toEqual([['2032-02-07', '23:59:59.123456']]);
    expect(await rows.where({ at: lt(now().minus({ years: 10 })) }).pluck('n')).toEqual([3]);
    const month = at.extract('month');
    expect(await rows.select({ month, rows: count() }).group(month).all()).toEqual([{ month: 3, rows: 2 }]);
    const later = rows.order('n').prepare((all) => all.get(due.plus({ days: placeholder('days') })));
    expect(await later({ days: 23 })).toBe('2032-03-01');
  });

  test('a recursion steps through timestamps', async () => {
    const db = await filled(target, loans, [ROW]);
    const days = db.withRecursive('days', db.from(loans).select('n', 'at'), (found) =>
      db
        .from(found)
        .where(found.n.lt(4))
        .select({ n: found.n.plus(1), at: found.at.plus({ days: 1 }) }),
    );
    expect((await days.pluck('at')).map((day) => day.getUTCDate())).toEqual([9, 10, 11]);
  });

  test('a date is its midnight beside the present', async () => {
    const days = [-1, 0, 1].map((offset) =>
      new Date(Date.now() + offset * 2 * 86_400_000).toISOString().slice(0, 10),
    );
    const rows = (
      await filled(
        target,
        loans,
        days.map((day, index) => ({ ...ROW, n: index, due: day })),
      )
    ).from(loans);
    expect(await rows.where(due.lte(now())).order('n').pluck('n')).toEqual([0, 1]);
    expect(await rows.where(due.gt(now())).pluck('n')).toEqual([2]);
    expect(await rows.exclude(due.lt(now().minus({ days: 1 }))).count()).toBe(2);
  });

  test('without a definition a column counts as a timestamp, and a number never overwrites a date', async () => {
    const rows = (await filled(target, loans, [ROW])).from('loans');
    expect(await rows.get(col('at').plus({ days: 1 }))).toEqual(new Date('2031-03-10T14:30:15.250Z'));
    const update = rows.everyRow().update({ due: col('due').plus(7) });
    if (target.kind === 'sqlite') await expect(update).rejects.toThrow(/met text that is no number/);
    else if (target.kind === 'mysql') await expect(update).rejects.toThrow(/Incorrect date value/);
    else await update;
    expect(await rows.get('due')).toBe(target.kind === 'postgres' ? '2032-02-07' : '2032-01-31');
  });
});
