import {
  ancestors,
  associations,
  descendants,
  manyToMany,
  manyToOne,
  oneToMany,
  polymorphic,
} from '@relset/associations';
import { model } from '@relset/model';
import { combine, many, one } from '@relset/plugin-combine';
import { identityMap, withIdentityMap } from '@relset/plugin-identity-map';
import { col, delay, max, optional, t, table } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { ids, withTables } from './support/music.js';

const naming = 'snake_case';
const teams = table('teams', { id: t.id(), name: t.text(), apiKey: t.text().hidden() }, { naming });
const users = table(
  'users',
  {
    id: t.id(),
    teamId: t.integer(),
    bossId: t.integer().nullable(),
    type: t.text(),
    pinCode: t.text().hidden(),
    payerId: t.integer().nullable().hidden(),
  },
  { naming },
);
const seats = table(
  'seats',
  { teamId: t.integer().hidden(), userId: t.integer(), role: t.text(), token: t.text().hidden() },
  { naming },
);

eachDatabase('associations with everyday clauses', (target) => {
  const strategies = ['window', 'unionAll', 'correlated', 'memory'];
  if (target.kind !== 'sqlite') strategies.push('lateral');
  if (target.kind === 'postgres') strategies.push('distinctOn');

  /** Team 1 has users 1 to 3, and team 2 has 4. User 1 leads 2, who leads 3. */
  async function office(scope?: (ds: any) => unknown) {
    const db = (await withTables(target, teams, users, seats)).use(combine());
    await db.run(`insert into teams values (1, 'Red', 'secret r'), (2, 'Blue', 'secret b');
      insert into users values (1, 1, null, 'team', 'secret c', null), (2, 1, 1, 'user', 'secret a', 1),
        (3, 1, 2, 'team', 'secret b', 2), (4, 2, null, 'team', 'secret d', 1);
      insert into seats values (1, 4, 'guest', 'secret t'), (2, 1, 'host', 'secret u')`);
    const link = { through: seats, leftKey: 'teamId', rightKey: 'userId' } as const;
    class Team extends model(db, teams).use(identityMap()).use(associations()) {
      get associations(): any {
        return {
          users: oneToMany(User, { key: 'teamId', order: ['pinCode'], scope }),
          firstTwo: oneToMany(User, { key: 'teamId', order: ['pinCode'], limit: 2 }),
          paid: oneToMany(User, { key: 'payerId', order: ['id'] }),
          guests: manyToMany(User, { ...link, order: [seats.token], throughColumns: ['role'] }),
          invited: manyToMany(User, { ...link, throughColumns: ['token'] }),
        };
      }
    }
    class User extends model(db, users).use(identityMap()).use(associations()) {
      get associations(): any {
        return {
          team: manyToOne(Team, { key: 'teamId' }),
          boss: manyToOne(User, { key: 'bossId' }),
          payer: manyToOne(Team, { key: 'payerId' }),
          unit: polymorphic({ team: Team, user: User }, { key: 'teamId', typeKey: 'type' }),
          staff: oneToMany(User, { key: 'bossId', scope }),
          below: descendants(User, { key: 'bossId', order: ['pinCode'] }),
          above: ancestors(User, { key: 'bossId' }),
          sponsored: oneToMany(User, { key: 'payerId', order: ['id'] }),
          dependants: descendants(User, { key: 'payerId' }),
        };
      }
    }
    target.log.length = 0;
    return {
      db,
      User: User as any,
      allTeams: Team.query().order('id') as any,
      allUsers: User.query().order('id') as any,
    };
  }
  const lists = (rows: any[], name: string) => rows.map((row) => ids([row[name] ?? []].flat()));

  /** The rows of a query with an association, by each loader. */
  async function byEachLoader(query: any, name: string, refine = (ds: any) => ds): Promise<any[][]> {
    const lazy = await query.all();
    for (const row of lazy) await row.load(name, refine);
    const results = [
      lazy,
      await query.eager({ [name]: refine }).all(),
      await query.eagerGraph({ [name]: refine }).all(),
    ];
    for (const strategy of strategies) {
      const limited = (ds: any) => refine(ds).limit(9).limitStrategy(strategy);
      results.push(await query.eager({ [name]: limited }).all());
    }
    return results;
  }

  describe('a hidden column', () => {
    test('is in no row of any loader, although it orders and filters them', async () => {
      const { allTeams, allUsers } = await office();
      const notB = (ds: any) => ds.exclude({ pinCode: 'secret b' });
      for (const [query, name, expected, refine] of [
        [allTeams, 'users', [[2, 1], [4]], notB],
        [allTeams, 'paid', [[2, 4], [3]]],
        [allTeams, 'guests', [[4], [1]]],
        [allUsers, 'unit', [[1], [1], [1], [2]]],
        [allUsers, 'below', [[2, 3], [3], [], []]],
        [allUsers, 'above', [[], [1], [2, 1], []], notB],
      ]) {
        for (const rows of await byEachLoader(query, name, refine)) {
          expect(lists(rows, name)).toEqual(expected);
          const records = rows.flatMap((row) => row[name]);
          expect(records.map((each) => each.pinCode ?? each.apiKey ?? each.payerId).filter(Boolean)).toEqual(
            [],
          );
          expect(JSON.stringify(rows) + inspect(rows, { depth: 9 })).not.toMatch(/secret|payerId|_r/);
        }
      }
      const red = await allTeams.first();
      expect(await red.related('users').where({ pinCode: 'secret a' }).first()).not.toHaveProperty('pinCode');
      expect(red.linkTo('guests', (await red.load('guests'))[0])).toEqual({ role: 'guest' });
    });

    test('comes through every loader when it is named', async () => {
      const { allTeams } = await office();
      for (const rows of await byEachLoader(allTeams, 'users', (ds) => ds.selectAppend('pinCode')))
        expect(rows[1].users[0].pinCode).toBe('secret d');
      for (const [red] of await byEachLoader(allTeams, 'invited'))
        expect(red.linkTo('invited', 0)).toEqual({ token: 'secret t' });
    });

    test('serves filters, joins, aggregates and the clauses of a graph', async () => {
      const { allTeams } = await office();
      const withPin = (pinCode: string) => (ds: any) => ds.where({ pinCode });
      expect(await allTeams.whereRelated('firstTwo', withPin('secret b')).pluck('id')).toEqual([1]);
      expect(await allTeams.whereRelated('firstTwo', withPin('secret c')).pluck('id')).toEqual([]);
      expect(await allTeams.joinRelated('guests').where(seats.token.eq('secret u')).pluck('id')).toEqual([2]);
      const last = allTeams.selectRelated('firstTwo', { last: max(users.pinCode) });
      expect(await last.pluck('last')).toEqual(['secret b', 'secret d']);
      const graph = allTeams.eagerGraph({ firstTwo: true }).exclude({ apiKey: '' });
      const rows = await graph
        .where(users.pinCode.gt('secret a'))
        .order(col('firstTwo', 'pinCode').desc())
        .limit(2)
        .all();
      expect(lists(rows, 'firstTwo')).toEqual([[4], [3]]);
      expect(JSON.stringify(rows)).not.toMatch(/secret/);
    });

    test("is an owner's key in a graph, and elsewhere must be selected", async () => {
      const { allTeams, allUsers } = await office();
      const refusal = `User.payer needs "payerId", which is hidden. Read the User with selectAppend('payerId').`;
      await expect(allUsers.eager({ payer: true }).all()).rejects.toThrow(refusal);
      await expect((await allUsers.first()).load('payer')).rejects.toThrow(refusal);
      for (const query of [
        allUsers.eagerGraph({ payer: true }),
        allUsers.selectAppend('payerId').eager({ payer: true }),
      ])
        expect(lists(await query.all(), 'payer')).toEqual([[], [1], [2], [1]]);
      for (const strategy of strategies) {
        const firstTwo = (ds: any) => ds.limitStrategy(strategy).eagerGraph({ payer: true });
        const [red] = await allTeams.eager({ firstTwo }).all();
        expect(lists(red.firstTwo, 'payer')).toEqual([[1], [2]]);
        expect(red.firstTwo[0]).not.toHaveProperty('payerId');
      }
    });

    test('as the key of a tree fills no list of children', async () => {
      const { User } = await office();
      const root = await User.find(1);
      expect(ids(await root.load('dependants'))).toEqual([2, 4, 3]);
      expect(ids(await root.load('sponsored'))).toEqual([2, 4]);
    });

    test('reaches the read that names it under an identity map, and no later one', async () => {
      const { User, allTeams, allUsers } = await office();
      await withIdentityMap(async () => {
        const known = await User.find(2);
        const red = await allTeams.selectAppend('apiKey').eager({ paid: true, users: true }).first();
        const boss = await allUsers.selectAppend('pinCode').eager({ below: true, staff: true }).first();
        expect([red.apiKey, boss.pinCode]).toEqual(['secret r', 'secret c']);
        expect(await User.find(2)).toBe(known);
        await known.load('team');
        await known.load('boss');
        const later = [known, await allUsers.all(), await allTeams.eagerGraph({ users: true }).all()];
        expect(JSON.stringify(later)).not.toMatch(/secret/);
      });
    });

    test('stays on the server in combine, where it can be a key', async () => {
      const { db, allUsers, allTeams } = await office();
      const members = many(db.from(users).order('id'), { id: 'teamId' });
      const plain = db.from(teams).order('id').combine({ members });
      expect(plain.toSql().text).not.toMatch(/api_key|pin_code|payer_id/);
      expect((await plain.all())[1]).toEqual({
        id: 2,
        name: 'Blue',
        members: [{ id: 4, teamId: 2, bossId: null, type: 'team' }],
      });
      const paid = many(allUsers.exclude({ pinCode: '' }).order(users.pinCode.desc()), { id: 'payerId' });
      const payer = one(allTeams.selectAppend('apiKey'), { payerId: 'id' });
      const rows = await allTeams.combine({ paid }).all();
      expect(lists(rows, 'paid')).toEqual([[4, 2], [3]]);
      expect(JSON.stringify(rows)).not.toMatch(/secret|payerId/);
      const [, second] = await allUsers.combine({ payer2: payer }).all();
      expect([second.payer2.apiKey, second.payerId]).toEqual(['secret r', undefined]);
      const [red] = await allTeams.eager({ firstTwo: (ds: any) => ds.combine({ payer2: payer }) }).all();
      expect(lists(red.firstTwo, 'payer2')).toEqual([[1], [2]]);
      expect(red.firstTwo[0]).not.toHaveProperty('payerId');
    });
  });

  test('when applies a loader or a join only if its condition holds', async () => {
    const { allTeams } = await office();
    for (const wanted of [true, false]) {
      for (const loader of ['eager', 'eagerGraph']) {
        const team = await allTeams.when(wanted, (ds: any) => ds[loader]({ paid: true })).first();
        expect(team.toJSON().paid?.length).toBe(wanted ? 2 : undefined);
      }
      expect(await allTeams.when(wanted, (ds: any) => ds.joinRelated('users')).count()).toBe(wanted ? 4 : 2);
      const inner = (ds: any) =>
        ds.where({ id: 4 }).when(wanted, (same: any) => same.graphJoin({ type: 'inner' }));
      expect(await allTeams.eagerGraph({ users: inner }).count()).toBe(wanted ? 1 : 2);
    }
  });

  test.each([
    ['a dropped condition', (ds: any) => ds.where({ type: optional(undefined) }), [[2], [3], [], []]],
    ['an optional condition', (ds: any) => ds.where({ type: optional('team') }), [[], [3], [], []]],
    ['a delayed filter', (ds: any) => ds.where(delay(() => ({ type: 'team' }))), [[], [3], [], []]],
    [
      'a delayed value',
      (ds: any) => ds.where({ type: delay((own: any) => own.all && 'team') }),
      [[], [3], [], []],
    ],
    ['selectExcept of the key', (ds: any) => ds.selectExcept('bossId'), [[2], [3], [], []]],
  ])('%s gives the same rows in a scope and in a callback, by every way', async (_, refine, expected) => {
    const { allUsers } = await office(refine);
    const owners = [1, 2, 3, 4].filter((id) => expected[id - 1]!.length > 0);
    for (const callback of [(ds: any) => ds, (ds: any) => refine(ds.unfiltered())]) {
      for (const rows of await byEachLoader(allUsers, 'staff', callback))
        expect(lists(rows, 'staff')).toEqual(expected);
      expect(await allUsers.whereRelated('staff', callback).pluck('id')).toEqual(owners);
      expect(await allUsers.joinRelated('staff', { scope: callback }).pluck('id')).toEqual(owners);
      expect(await allUsers.withCount('staff', callback).pluck('staffCount')).toEqual(
        expected.map(({ length }) => length),
      );
    }
  });
});
