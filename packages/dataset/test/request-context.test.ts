import { requestContextOf, withRequestContext, withSetting } from '@relset/dataset/plugin';
import { sqliteTarget } from '@relset/testing';
import { expect, test } from 'vitest';
import { albums, music } from './music.js';

const target = sqliteTarget();

async function watched() {
  const requests = [];
  const execute = (request, next) => (requests.push(request), next(request));
  return { db: (await music(target)).use({ name: 'watch', setup: () => ({ execute }) }), requests };
}

test("a request has its function's context, and its dataset's before that", async () => {
  const { db, requests } = await watched();
  const own = withRequestContext(db.from(albums), { step: 'own', current: true });
  await withRequestContext(db, { step: 'outer', advice: 'Batch it.' }, () => own.where({ id: 1 }).all());
  await withRequestContext(own, { step: undefined }).count();
  await db.from(albums).all();
  expect(requests.map(({ context }) => context)).toEqual([
    { step: 'own', current: true, advice: 'Batch it.' },
    { current: true },
    undefined,
  ]);
  expect(requestContextOf(own)).toEqual({ step: 'own', current: true });
  expect(() => withRequestContext(own, { curent: true })).toThrow('Did you mean "current"?');
});

test('released plugins still set and read the context by its symbols', async () => {
  const { db, requests } = await watched();
  await withSetting(db.from(albums), Symbol.for('relset.current'), true).all();
  await withRequestContext(db.from(albums), { current: true }).all();
  expect(
    requests.map(({ context, settings }) => [context.current, settings.get(Symbol.for('relset.current'))]),
  ).toEqual([
    [true, true],
    [true, true],
  ]);
});
