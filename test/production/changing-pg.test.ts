import { statementCache } from '@relset/plugin-pg-statement-cache';
import { sql } from '@relset/sql-ast';
import { postgresTarget, startPgBouncer } from '@relset/testing';
import pg from 'pg';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { fate, open, patch, POOLS } from './support.js';

const target = postgresTarget();
const [OWN, BORROWED] = POOLS;

/** Changes the messages that pg's connections emit. `change` gives the arguments to emit, or nothing. */
function patchEvents(change) {
  pg.Connection.prototype.emit = function (...given) {
    const args = change(...given);
    return args ? Object.getPrototypeOf(pg.Connection.prototype).emit.apply(this, args) : false;
  };
  onTestFinished(() => void delete pg.Connection.prototype.emit);
}

describe('a pg that', () => {
  test('ignores getStartupConf still gets the search path, or refuses behind a pooler', async () => {
    patch(
      pg.Connection.prototype,
      'startup',
      (startup) =>
        function ({ user, database }) {
          return startup.call(this, { user, database });
        },
    );
    const settings = sql`select current_setting('search_path') as path, current_setting('TimeZone') as zone`;
    expect(await open(OWN, target.url, { searchPath: 'app' }).query(settings).first()).toEqual({
      path: '"app"',
      zone: 'UTC',
    });
    const bouncer = await startPgBouncer(target.url, { poolSize: 1 });
    onTestFinished(() => bouncer.stop());
    await expect(open(OWN, bouncer.url, { searchPath: 'app' }).run('select 1')).rejects.toThrow(
      /"searchPath" did not reach/,
    );
  });

  test('keeps its key elsewhere still cancels, or refuses a timeout before anything is sent', async () => {
    await target.connect().run('create table b (id integer)');
    patch(pg.Client.prototype, '_handleBackendKeyData', () => () => {});
    const slow = (db) => db.run('insert into b select 1 from pg_sleep(9)', { timeout: 100 });
    expect(await fate(slow(open(OWN, target.url)))).toBe('StatementTimeout');
    const borrowed = open(BORROWED, target.url);
    await expect(slow(borrowed)).rejects.toThrow(/no key with which to cancel/);
    expect(await borrowed.from('b').count()).toBe(0);
  });

  test.each(POOLS)('has no bindComplete runs no statement twice, on %s', async (kind) => {
    await target.connect().run('create sequence runs');
    patchEvents((...args) => args[0] !== 'bindComplete' && args);
    const db = open(kind, target.url).use(statementCache({ prepareAfter: 1 }));
    const run = (rest) => fate(db.query(sql`select nextval('runs'), ${sql.raw(rest)}`).all());
    for (let i = 0; i < 2; i++) expect(await run(`1 / (currval('runs') * 0)`)).toBe('DatabaseError');
    expect(await run('pg_terminate_backend(pg_backend_pid()), pg_sleep(1)')).toBe('OutcomeUnknown');
    expect(await db.from('runs').get('last_value')).toBe(3);
  });

  test.each(POOLS)("does not give the transaction's status is refused, on %s", async (kind) => {
    patchEvents((name, ...rest) => (name === 'readyForQuery' ? [name, {}] : [name, ...rest]));
    await expect(open(kind, target.url).run('select 1')).rejects.toThrow(/version of pg/);
  });
});

test('a server older than 14 gets one warning', async () => {
  const version = await target
    .connect()
    .query(sql`select current_setting('server_version_num')`)
    .get();
  patchEvents((name, message, ...rest) => {
    if (name === 'dataRow')
      message.fields = message.fields.map((field) => (field === version ? '130009' : field));
    return [name, message, ...rest];
  });
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const db = open(BORROWED, target.url);
  await Promise.all([1, 2, 3].map(() => db.run('select pg_sleep(0.1)')));
  expect(warn.mock.calls.map(([message]) => message)).toEqual([
    expect.stringMatching(/PostgreSQL 13 is older than 14/),
  ]);
});
