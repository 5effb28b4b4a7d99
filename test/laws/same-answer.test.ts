import { compileFunction } from 'node:vm';
import { inspect, isDeepStrictEqual } from 'node:util';
import { Rollback } from '@relset/dataset';
import { schema } from '@relset/schema';
import * as ast from '@relset/sql-ast';
import { inferType, instantText, nodeOf } from '@relset/sql-ast/plugin';
import { KINDS, postgresTarget, sqliteTarget, targetOf } from '@relset/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expressions } from './random-expressions.js';
import { ROWS, samples } from './samples.js';

/** RELSET_CASES=50 runs fifty times as many. */
const SCALE = Number(process.env.RELSET_CASES ?? 1);
const ON_MYSQL = KINDS.includes('mysql');
const targets = ON_MYSQL ? [targetOf('postgres'), targetOf('mysql')] : [postgresTarget(), sqliteTarget()];

/** The failures that the manual lists for one database alone. */
const LISTED =
  /division by (zero|0)|value out of range: (over|under)flow|(SQLite|MySQL) holds (only )?the years/i;
const MYSQL_LACKS = /MySQL does not support (a conversion from array to text|(min|max)\(\) on JSON)/;
/** What the README of adapter-mysql lists as its own: the order of arrays and objects in JSON, and some overflows. */
const MYSQL_DIFFERS =
  /s\.(doc|plain)\b(?!\.at).*(\.[gl]te?\(|between|distinct)|^arrayAgg.*'list'.*distinct|^arrayAgg\(s\.\w+\.at\('\w+'\)\)\.distinct|(tags|counts)\b.*cast\(t\.json\(\)\).*\.[gl]te?\(/;
const MYSQL_OVERFLOWS = /mod\(.*Truncated incorrect DECIMAL|div\(.*BIGINT value is out of range/;

/** PostgreSQL rounds half a millisecond before 2000 down, and MySQL rounds every half up. */
const FILLING = ON_MYSQL
  ? ROWS.map((row) => ({ ...row, fine: row.fine?.replace(/^1999/, '2000') ?? null }))
  : ROWS;
const LISTED_FOR_COLUMNS = /integer out of range/;

const IS = {
  integer: Number.isSafeInteger,
  bigint: (value) => typeof value === 'bigint',
  real: (value) => typeof value === 'number',
  decimal: (value) => /^-?\d+(\.\d+)?$/.test(value) && typeof value === 'string',
  text: (value) => typeof value === 'string',
  enum: (value) => typeof value === 'string',
  uuid: (value) => /^[\da-f-]{36}$/.test(value),
  boolean: (value) => typeof value === 'boolean',
  date: (value) => /^\d{4}-\d\d-\d\d$/.test(value),
  time: (value) => /^\d\d:\d\d:\d\d(\.\d*[1-9])?$/.test(value),
  timestamp: (value, type) => (type.asString ? /T.*\.\d{6}Z$/.test(value) : value instanceof Date),
  json: () => true,
  bytes: Buffer.isBuffer,
  array: (value, type) => value.every((item) => item === null || IS[type.element.family](item, type.element)),
};

/** A Date with its microseconds, and one zero, since SQLite has no -0. */
function comparable(value) {
  if (Array.isArray(value)) return value.map(comparable);
  return value instanceof Date ? { date: instantText(value) } : value === 0 ? 0 : value;
}

function messageOf(error) {
  return `${error.name}: ${error.message} ${error.cause?.message ?? ''}`;
}

/** Runs random cases on both databases, and gives a line for each that shows a difference. */
async function differences(seed, count, nextCase, run, byRow) {
  const dbs = targets.map((target) => target.connect().use(schema()));
  for (const db of dbs) {
    await db.createTable(samples);
    await db.from(samples).insertMany(FILLING);
  }
  const [numbers] = fc.sample(fc.noBias(fc.infiniteStream(fc.nat())), { seed, numRuns: 1 });
  const generator = expressions(() => numbers.next().value);
  const found = [];
  let answered = 0;

  for (let i = 0; i < count * SCALE; i++) {
    const example = nextCase(generator);
    if (ON_MYSQL && MYSQL_DIFFERS.test(example.text)) continue;
    const names = { ...ast, s: samples, rows: undefined };
    const build = compileFunction(`return ${example.text}`, Object.keys(names));
    const expressionFor = (db) => build(...Object.values({ ...names, rows: db.from(samples) }));
    const outcomes = (filter) =>
      Promise.all(
        dbs.map(async (db) => {
          try {
            return { values: await run(db, db.from(samples).where(filter), expressionFor(db), example) };
          } catch (error) {
            return { error };
          }
        }),
      );
    const report = (what, detail) =>
      found.push(
        `${example.column ?? ''} ${example.text}: ${what} ${inspect(detail, { depth: 5, breakLength: Infinity })}`,
      );

    const whole = await outcomes({ id: ast.gte(0) });
    const refusal = whole.find(({ error }) => error instanceof ast.UsageError);
    if (refusal && ON_MYSQL && MYSQL_LACKS.test(refusal.error.message)) continue;
    if (refusal) {
      report('is refused', refusal.error.message);
      continue;
    }
    // One row that overflows would hide all of the others.
    const results = [];
    if (byRow && whole.some(({ error }) => error))
      for (const { id } of ROWS) results.push(await outcomes({ id }));
    else results.push(whole);

    const type = example.column
      ? inferType(nodeOf(samples[example.column]))
      : inferType(nodeOf(expressionFor(dbs[0])));
    const family = { texts: 'array', integers: 'array' }[example.kind] ?? example.kind;
    if (type?.family !== family && type?.family !== 'enum') report('is inferred as', type?.family);
    if (results.some((pair) => pair.every(({ values }) => values?.some((value) => value !== null))))
      answered++;
    for (const [a, b] of results) {
      if (a.error && b.error) continue;
      const failure = a.error ?? b.error;
      if (failure && example.column && LISTED_FOR_COLUMNS.test(messageOf(failure))) continue;
      // MySQL gives the right answer where only a step on the way overflows.
      if (ON_MYSQL && a.error && /bigint out of range|field overflow/.test(messageOf(a.error))) continue;
      if (ON_MYSQL && b.error && MYSQL_OVERFLOWS.test(example.text + messageOf(b.error))) continue;
      if (failure && (LISTED.test(messageOf(failure)) || mayBeSkipped(example.text, failure))) continue;
      const at = failure
        ? -1
        : a.values.findIndex(
            (value, index) => !isDeepStrictEqual(comparable(value), comparable(b.values[index])),
          );
      const misfit = failure
        ? undefined
        : a.values.find((value) => value !== null && !IS[type.family](value, type));
      if (failure) report(`fails on ${targets[a.error ? 0 : 1].kind} alone`, messageOf(failure));
      else if (at >= 0) report(`differs at ${at}`, [comparable(a.values[at]), comparable(b.values[at])]);
      else if (misfit !== undefined) report(`is no ${type.family}`, misfit);
      else continue;
      break;
    }
  }
  expect(answered).toBeGreaterThan(count * SCALE * 0.8);
  return found;
}

/** SQL leaves it to a database whether it computes an operand that cannot change the result, and so meets its overflow. */
function mayBeSkipped(text, error) {
  return (
    /\b(caseWhen|coalesce|and|or|between|row|filter|in)\(/.test(text) &&
    /out of range|64 bits|field overflow|digits before|incorrect DECIMAL/i.test(messageOf(error))
  );
}

const TIMEOUT = 60_000 * SCALE;

test(
  'an expression has one value on both databases, of the inferred type',
  { timeout: TIMEOUT },
  async () => {
    const run = (_db, rows, expression) => rows.order('id').pluck(expression);
    expect(await differences(1, 600, (make) => make.perRow(), run, true)).toEqual([]);
  },
);

test('a condition finds the same rows on both databases', { timeout: TIMEOUT }, async () => {
  const run = async (_db, rows, condition) => {
    const ids = await rows.where(condition).pluck('id');
    return ROWS.map(({ id }) => ids.includes(id));
  };
  expect(await differences(2, 200, (make) => make.perRow('boolean'), run, false)).toEqual([]);
});

test('an aggregate has one value on both databases', { timeout: TIMEOUT }, async () => {
  const run = (_db, rows, expression) => rows.pluck(expression);
  expect(await differences(3, 200, (make) => make.aggregate(), run, false)).toEqual([]);
});

test('an assignment stores the same value on both databases', { timeout: TIMEOUT }, async () => {
  const run = async (db, rows, expression, { column }) => {
    let values;
    await db.transaction(async () => {
      await rows.update({ [column]: expression });
      values = await rows.order('id').pluck(column);
      throw new Rollback();
    });
    return values;
  };
  expect(await differences(4, 200, (make) => make.assignment(), run, true)).toEqual([]);
});
