import { type MysqlServer, plainMysql, sharedMysql, type Target } from '@relset/testing';
import { expect, onTestFinished } from 'vitest';

/** The rows of a query as arrays, read without Relset. */
export async function plainRows(target: Pick<Target, 'url'>, text: string): Promise<unknown[][]> {
  return (await plainMysql(target.url, text)).map(Object.values);
}

export async function failureOf(work: Promise<unknown>) {
  return await work.then(
    () => expect.unreachable('The call should have failed.'),
    (error) => error,
  );
}

/** Changes global variables until the test ends. New connections get them. */
export async function withGlobals(settings: Record<string, unknown>): Promise<void> {
  const { url }: MysqlServer = await sharedMysql();
  const set = async (values: object) => {
    for (const [name, value] of Object.entries(values))
      await plainMysql(url, `set global ${name} = ${/^\d+$/.test(value) ? value : `'${value}'`}`);
  };
  const [before] = await plainMysql(
    url,
    `select ${Object.keys(settings).map((name) => `@@global.${name} as ${name}`)}`,
  );
  onTestFinished(() => set(before));
  await set(settings);
}

/** The ids of the connections whose running statement has this text in it. */
export async function running(target: Target, text: string): Promise<unknown[]> {
  const query =
    'select id from information_schema.processlist where instr(info, ?) and id <> connection_id()';
  return (await plainMysql(target.url, query, [text])).map((row) => Object.values(row)[0]);
}

export function numbers(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index + 1);
}
