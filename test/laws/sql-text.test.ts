import { classify, postgresDialect, splitStatements, sqliteDialect, tokenize } from '@relset/sql-ast/plugin';
import { postgresTarget } from '@relset/testing';
import Sqlite from 'better-sqlite3';
import fc from 'fast-check';
import pg from 'pg';
import { describe, expect, onTestFinished, test } from 'vitest';
import { scripts, selects } from './random-texts.js';

/** RELSET_CASES=50 runs fifty times as many. */
const SCALE = Number(process.env.RELSET_CASES ?? 1);
const RUNS = { seed: 20_261_224, numRuns: 400 * SCALE };
const TIMEOUT = 60_000 * SCALE;

const TABLES = `create table marks (n integer, key text); insert into marks values (1, 'first');
  create table other (n integer)`;

/** What a server did with a script in a transaction. The drivers get the text as it is, past all of Relset. */
interface Observed {
  /** Undefined if it failed. */
  statements: number | undefined;
  changedData: boolean;
  changedSession: boolean;
  ended: boolean;
}

interface Server {
  run(script: string): Promise<Observed>;
  /** The first row, or undefined if the query failed. It rejects if the values do not fit the parameters. */
  row(text: string, values: unknown[]): Promise<unknown[] | undefined>;
}

function sqliteServer(): Server {
  const memory = new Sqlite(':memory:');
  onTestFinished(() => void memory.close());
  return {
    async run(script) {
      let count = 0;
      const db = new Sqlite(':memory:', { verbose: () => count++ });
      // The end of a transaction switches this pragma off, even if the script then begins another.
      db.exec(`${TABLES}; begin; pragma defer_foreign_keys = on; savepoint s`);
      const value = (query: string) => db.prepare(query).pluck().get();
      const state = () => [value('select total_changes()'), value('pragma cache_size')];
      const before = state();
      let statements: number | undefined;
      try {
        count = 0;
        db.exec(script);
        statements = count;
      } catch {
        statements = undefined;
      }
      const [after, ended] = [state(), value('pragma defer_foreign_keys') === 0];
      db.close();
      return {
        statements,
        changedData: after[0] !== before[0],
        changedSession: after[1] !== before[1],
        ended,
      };
    },
    async row(text, values) {
      try {
        return memory
          .prepare(text)
          .raw()
          .get(...values) as unknown[];
      } catch (error) {
        if (/parameter/.test(String(error))) throw error;
        return undefined;
      }
    },
  };
}

async function postgresServer(url: string, conforming = true): Promise<Server> {
  const client = new pg.Client(url);
  await client.connect();
  // The database is dropped before the client ends.
  client.on('error', () => {});
  onTestFinished(() => client.end());
  let writes = 0;
  client.on('notice', ({ message }) => void (message === 'wrote' && writes++));
  // A notice tells of a write even if the script goes on to roll it back.
  await client.query(`${TABLES}; set synchronous_commit = off; set client_min_messages = notice;
    create function bump() returns integer language sql as 'insert into marks values (9) returning n';
    create function tell() returns trigger language plpgsql as $$begin raise notice 'wrote'; return null; end$$;
    create trigger tell after insert or update or delete on marks execute function tell();
    set standard_conforming_strings = ${conforming}`);
  return {
    async run(script) {
      await client.query(`delete from marks; insert into marks values (1, 'first'); drop table if exists made;
        set application_name = 'fuzz'`);
      await client.query("begin; set local fuzz.open = 'yes'; savepoint s");
      writes = 0;
      const statements = await client.query(script).then(
        (results) => [results].flat().filter(({ command }) => command !== null).length,
        () => undefined,
      );
      const state = await client
        .query(
          `select current_setting('fuzz.open') as open, current_setting('application_name') as name,
            to_regclass('made') as made`,
        )
        .then(
          ({ rows }) => rows[0],
          () => ({ open: 'yes', name: 'fuzz', made: null }),
        );
      await client.query('rollback');
      const changedData = writes > 0 || state.made !== null;
      return { statements, changedData, changedSession: state.name !== 'fuzz', ended: state.open !== 'yes' };
    },
    row: (text, values) =>
      client.query({ text, values, rowMode: 'array' }).then(
        ({ rows }) => rows?.[0],
        (error) => (error.code === '08P01' ? Promise.reject(error) : undefined),
      ),
  };
}

/** With `exact` false, the classifier may only err on the safe side. */
async function checkScripts(server: Server, dialect: typeof sqliteDialect, exact = true) {
  let taken = 0;
  const property = fc.asyncProperty(scripts(dialect.name), async (script) => {
    const observed = await server.run(script);
    const said = classify(script, dialect);
    const ends = said.control.some(({ action }) => action === 'commit' || action === 'rollback');
    const writes = said.effect === 'write' || said.effect === 'schema' || said.unknownCalls.length > 0;
    if (observed.changedData) expect(writes && !said.plainRead, 'changed data').toBe(true);
    if (observed.changedSession) expect(said.session).toBe('lasting');
    if (observed.ended) expect(ends, 'ended the transaction').toBe(true);
    if (observed.statements === undefined) return;
    taken++;
    if (!exact) return;
    expect([...splitStatements(script, dialect)]).toHaveLength(observed.statements);
    // Where a backslash may mean two things, the classifier answers for both.
    if (dialect.syntax.otherQuotes && script.includes('\\')) return;
    expect(said.statements).toBe(observed.statements);
    expect(ends, 'ends the transaction').toBe(observed.ended);
    if (said.effect === 'write') expect(observed.changedData, 'changes data').toBe(true);
  });
  await fc.assert(property, RUNS);
  expect(taken).toBeGreaterThan(RUNS.numRuns / 3);
}

/** Binds each parameter, and writes its value in its place. The server must give the same row for both texts. */
async function checkTokens(server: Server, dialect: typeof sqliteDialect) {
  let taken = 0;
  const property = fc.asyncProperty(selects(dialect.name), async (text) => {
    const [positional, named]: [unknown[], Record<string, string>] = [[], {}];
    let plain = '';
    let from = 0;
    for (const { kind, value, start, end } of tokenize(text, dialect)) {
      if (kind !== 'parameter' && kind !== 'string') continue;
      let meaning = kind === 'string' ? value : `${value} at ${value === '?' ? start : 0}`;
      if (kind === 'parameter' && dialect.numberedParameters)
        positional[Number(value.slice(1)) - 1] = meaning;
      else if (kind === 'parameter' && value === '?') positional.push(meaning);
      else if (kind === 'parameter') meaning = named[value.slice(1)] ??= meaning;
      plain += `${text.slice(from, start)} ${dialect.literal(meaning)}/**/`;
      from = end;
    }
    plain += text.slice(from);
    const bound = await server.row(text, Object.keys(named).length > 0 ? [...positional, named] : positional);
    if (!bound) return;
    taken++;
    expect(await server.row(plain, [])).toEqual(bound);
  });
  await fc.assert(property, RUNS);
  expect(taken).toBeGreaterThan(RUNS.numRuns / 2);
}

describe('SQLite', { timeout: TIMEOUT }, () => {
  test('does with a script what the classifier says', () => checkScripts(sqliteServer(), sqliteDialect));
  test('finds the parameters and strings that the lexer finds', () =>
    checkTokens(sqliteServer(), sqliteDialect));
});

describe('PostgreSQL', { timeout: TIMEOUT }, () => {
  const target = postgresTarget();

  test('does with a script what the classifier says', async () =>
    checkScripts(await postgresServer(target.url), postgresDialect));

  test('does no more than the classifier says when standard_conforming_strings is off', async () =>
    checkScripts(await postgresServer(target.url, false), postgresDialect, false));

  test('finds the parameters and strings that the lexer finds', async () =>
    checkTokens(await postgresServer(target.url), postgresDialect));
});
