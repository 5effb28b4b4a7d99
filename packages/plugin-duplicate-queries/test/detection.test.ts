import { setImmediate } from 'node:timers/promises';
import { SerializationFailure } from '@relset/dataset';
import { withSetting } from '@relset/dataset/plugin';
import { type Duplicate, DuplicateQueries, duplicateQueries } from '@relset/plugin-duplicate-queries';
import { t, table } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';

const items = table('items', { id: t.integer(), name: t.text() });

eachDatabase('duplicate queries', (target) => {
  const open = () => {
    const plain = target.connect();
    return { plain, db: plain.use(duplicateQueries()) };
  };
  let { plain, db } = {} as ReturnType<typeof open>;
  beforeEach(async () => {
    ({ plain, db } = open());
    await db.run("create table items (id integer, name text); insert into items values (1, 'a'), (2, 'b')");
  });
  afterEach(() => void vi.restoreAllMocks());

  const find = (id: number) => db.from(items).where({ id }).first();
  async function findLater(id: number) {
    await setImmediate();
    return await find(id);
  }
  async function loop(rounds = 2, read: (id: number) => unknown = find) {
    for (let id = 1; id <= rounds; id++) await read(id);
    return 'done';
  }
  async function findings(work: () => unknown, options = {}) {
    let found: readonly Duplicate[] = [];
    await db.detectDuplicateQueries(work, { ...options, handler: (all) => (found = all) });
    return found;
  }
  const counts = async (work: () => unknown) => (await findings(work)).map(({ count }) => count);
  const spyOnWarnings = () => vi.spyOn(console, 'warn').mockImplementation(() => {});

  test('the attempts of a transaction are no duplicates', async () => {
    let attempts = 0;
    const contested = async () => {
      await find(1);
      if (++attempts < 3) throw new SerializationFailure('lost');
    };
    expect(await counts(() => db.transaction(contested, { retry: 2 }))).toEqual([]);
    expect(attempts).toBe(3);
  });

  describe('what is found', () => {
    test.each([0, 1, 10, Infinity])(
      'a loop of two rounds and Promise.all, with a stack limit of %d',
      async (limit) => {
        const before = Error.stackTraceLimit;
        onTestFinished(() => void (Error.stackTraceLimit = before));
        Error.stackTraceLimit = limit;
        for (const read of [find, findLater]) {
          expect(await counts(() => loop(2, read))).toEqual([2]);
          expect(await counts(async () => void (await loop(2, read)))).toEqual([2]);
          expect(await counts(() => Promise.all([1, 2, 3].map((id) => read(id))))).toEqual([3]);
          expect(await counts(async () => await Promise.all([1, 2, 3].map(read)))).toEqual([3]);
        }
        expect(Error.stackTraceLimit).toBe(limit);
      },
    );

    test('a recursion is one place', async () => {
      async function climb(id: number) {
        await find(id);
        if (id < 4) await climb(id + 1);
      }
      expect(await counts(async () => await climb(1))).toEqual([4]);
    });

    test('writes, streams, scripts and transactions in a loop count', async () => {
      const each = [
        (id: number) => db.from('items').insert({ id, name: 'x' }),
        (id: number) => db.from(items).insertMany([{ id, name: 'x' }]),
        (id: number) => db.transaction(() => find(id)),
        () => db.run('select 1'),
        async () => {
          for await (const row of db.from(items).stream()) expect(row).toHaveProperty('id');
        },
      ];
      for (const read of each) expect(await counts(() => loop(2, read))).toEqual([2]);
    });

    test('queries of the database before the plugin count too', async () => {
      expect(await counts(() => loop(2, (id) => plain.from(items).where({ id }).all()))).toEqual([2]);
    });

    test('one query from two places is no duplicate, also through a shared function', async () => {
      const work = async () => {
        await db.from(items).where({ id: 1 }).first();
        await db.from(items).where({ id: 2 }).first();
        await find(1);
        await find(2);
        await Promise.all([find(1), find(2)]);
      };
      expect(await counts(work)).toEqual([]);
      const later = async () => {
        await findLater(1);
        await findLater(2);
      };
      expect(await counts(later)).toEqual([]);
    });

    test('transaction control and the chunks of a bulk insert are no duplicates', async () => {
      expect(await counts(() => loop(3, () => db.transaction(() => db.transaction(() => {}))))).toEqual([]);
      const rows = Array.from({ length: 70_000 }, (_, id) => ({ id, name: 'x' }));
      target.log.length = 0;
      expect(await counts(() => db.from(items).insertMany(rows))).toEqual([]);
      const inserts = target.log.map(({ text }) => text).filter((text) => text.startsWith('insert'));
      expect(new Set(inserts).size).toBeLessThan(inserts.length);
    });

    test('the steps of one call are no duplicates of each other', async () => {
      const step = (name: string) => withSetting(db.from(items), Symbol.for('relset.step'), name).all();
      const call = () => Promise.all(['author', 'editor'].map(step));
      expect(await counts(call)).toEqual([]);
      expect(await counts(() => loop(2, call))).toEqual([2, 2]);
    });
  });

  describe('scopes', () => {
    test('concurrent scopes stay apart', async () => {
      const all = await Promise.all([1, 1, 3].map((rounds) => counts(() => loop(rounds, findLater))));
      expect(all).toEqual([[], [], [3]]);
    });

    test('an outer scope sees the queries of an inner one, unless they are ignored', async () => {
      expect(await counts(async () => expect(await counts(loop)).toEqual([2]))).toEqual([2]);
      expect(await db.detectDuplicateQueries(() => db.ignoreDuplicateQueries(loop))).toBe('done');
      expect(
        await counts(() => db.ignoreDuplicateQueries(async () => expect(await counts(loop)).toEqual([2]))),
      ).toEqual([]);
    });

    test('no stack is captured outside a scope, or after its end', async () => {
      const set = vi.spyOn(Reflect, 'set');
      const captures = () => set.mock.calls.filter(([object]) => object === Error).length;
      let late: unknown;
      await loop();
      await db.detectDuplicateQueries(() => void (late = loop(2, findLater)));
      await late;
      expect(captures()).toBe(0);
      await db.detectDuplicateQueries(() => find(1));
      expect(captures()).toBeGreaterThan(0);
    });
  });

  describe('the report', () => {
    test('the error has the count, the SQL, the advice and the stack, and no value', async () => {
      const advice = 'Add eager({ artist: true }).';
      const lazy = withSetting(db.from(items), Symbol.for('relset.advice'), advice);
      const readSecret = () => lazy.where({ name: 'hunter2' }).all();
      const error = await db.detectDuplicateQueries(() => loop(3, readSecret)).catch((thrown) => thrown);
      expect(error).toBeInstanceOf(DuplicateQueries);
      const sql = target.log.at(-1)!.text;
      expect(error.duplicates).toMatchObject([{ count: 3, sql, advice }]);
      expect(error.duplicates[0].stack[0]).toMatch(/^readSecret .*detection\.test\.ts:\d+/);
      expect(error.message).toContain(`3 times: ${sql}\n${advice}\n  from readSecret`);
      expect(error.message).not.toMatch(/hunter2|dataset\/src/);
    });

    test('warn warns, a handler does not, and both give the result', async () => {
      const warn = spyOnWarnings();
      expect(await db.detectDuplicateQueries(loop, { warn: true, handler: () => {} })).toBe('done');
      expect(warn).not.toHaveBeenCalled();
      expect(await db.detectDuplicateQueries(loop, { warn: true })).toBe('done');
      expect(warn.mock.calls).toEqual([[expect.stringContaining('2 times: select')]]);
    });

    test("the function's own error is rethrown, after a warning", async () => {
      const warn = spyOnWarnings();
      const own = new Error('own');
      const work = () => loop().then(() => Promise.reject(own));
      await expect(db.detectDuplicateQueries(work)).rejects.toBe(own);
      expect(warn).toHaveBeenCalledOnce();
      await expect(
        db.detectDuplicateQueries(work, { handler: () => Promise.reject(new Error()) }),
      ).rejects.toBe(own);
    });

    test('stackFilter changes what is shown, not what is found', async () => {
      expect(await findings(loop, { stackFilter: () => false })).toMatchObject([{ count: 2, stack: [] }]);
      expect((await findings(loop, { stackFilter: /^loop/g }))[0]!.stack).toEqual([
        expect.stringMatching(/^loop/),
      ]);
    });

    test("the plugin's options are defaults", async () => {
      const handler = vi.fn();
      const handled = plain.use(duplicateQueries({ handler }));
      await handled.detectDuplicateQueries(loop);
      await expect(handled.detectDuplicateQueries(loop, { warn: false })).rejects.toThrow(DuplicateQueries);
      expect(handler).toHaveBeenCalledOnce();
    });

    test('bad arguments are refused', async () => {
      await expect(db.detectDuplicateQueries(Promise.resolve() as any)).rejects.toThrow(/takes a function/);
      await expect(db.detectDuplicateQueries(loop, { warns: true } as any)).rejects.toThrow(
        /Did you mean "warn"/,
      );
      expect(() => duplicateQueries({ stackFilter: 'src' as any })).toThrow(/RegExp or a function/);
    });
  });
});
