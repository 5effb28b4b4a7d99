import { sql } from '@relset/sql-ast';
import { eachDatabase, runScript } from '@relset/testing';
import { expect, test } from 'vitest';

const main = new URL('../src/main.ts', import.meta.url).href;

eachDatabase('the demo', (target) => {
  test('prints SQL and results, and leaves nothing behind', async () => {
    const db = target.connect();
    await db.run('create table artists (mine integer); insert into artists values (7)');
    const env = { DATABASE_URL: target.kind === 'sqlite' ? '' : target.url, NO_COLOR: '1' };
    const { stdout, stderr, code } = await runScript(`await import(${JSON.stringify(main)});`, { env });
    expect([stderr, code]).toEqual(['', 0]);
    expect(stdout).toContain(`values (${target.kind === 'postgres' ? '$1' : '?'})`);
    expect(stdout).toContain('CheckViolation');
    expect(stdout).toContain("Map(2) { 'Miles Davis' => '139.93', 'Nina Simone' => '76.50' }");
    expect(await db.from('artists').all()).toEqual([{ mine: 7 }]);
    if (target.kind === 'mysql')
      expect(await db.query(sql`show databases like 'relset_demo%'`).all()).toEqual([]);
    if (target.kind === 'postgres') {
      expect(
        await db.query(sql`select nspname from pg_namespace where nspname like 'relset%'`).all(),
      ).toEqual([]);
    }
  });
});
