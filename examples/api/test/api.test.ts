import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { environment, runningApi } from './running-api.js';

describe.each(['SQLite', 'MySQL', 'PostgreSQL and Redis'])('the API on %s', (kind) => {
  const api = runningApi(environment(kind));
  const get = async (path) => (await api.send(`GET ${path}`)).body;
  const titles = (posts) => posts.map((post) => post.title);

  beforeEach(async () => {
    for (const name of ['Ada', 'Bo']) await api.send('POST /authors', { name });
    for (const title of ['One', 'Two', 'Three', 'Four']) {
      await api.send('POST /authors/1/posts', { title, body: 'Text' });
    }
    await api.send('POST /authors/2/posts', { title: 'Five', body: 'Text' });
    for (const body of ['Good', 'Bad']) await api.send('POST /posts/1/comments', { body });
  });

  test('a post comes with its author and comments', async () => {
    expect(await get('/posts/1')).toMatchObject({
      title: 'One',
      createdAt: expect.stringMatching(/^\d{4}-.*Z$/),
      author: { id: 1, name: 'Ada' },
      comments: [{ body: 'Good' }, { body: 'Bad' }],
    });
  });

  test('each author comes with a count and the three newest posts', async () => {
    const { rows } = await get('/authors');
    expect(rows.map(({ name, postsCount, posts }) => [name, postsCount, titles(posts)])).toEqual([
      ['Ada', 4, ['Four', 'Three', 'Two']],
      ['Bo', 1, ['Five']],
    ]);
    expect(rows[1].posts).toEqual([{ id: 5, title: 'Five' }]);
  });

  test('pages neither repeat nor skip a post while new ones arrive', async () => {
    const pages = [];
    for (let path = '/posts?size=2'; path;) {
      const { rows, next } = await get(path);
      pages.push(rows.map((post) => `${post.title} by ${post.author.name} (${post.commentsCount})`));
      await api.send('POST /authors/2/posts', { title: 'Late', body: 'Text' });
      path = next && `/posts?size=2&after=${next}`;
    }
    expect(pages).toEqual([
      ['Five by Bo (0)', 'Four by Ada (0)'],
      ['Three by Ada (0)', 'Two by Ada (0)'],
      ['One by Ada (2)'],
    ]);
  });

  test('a client sets only the listed columns', async () => {
    const extra = { id: 77, authorId: 2, deletedAt: '2031-03-09T00:00:00Z', comments: [{ body: 'Spam' }] };
    for (const line of ['POST /authors/1/posts', 'PATCH /posts/2']) {
      const { status, body } = await api.send(line, { title: 'Six', body: 'Text', ...extra });
      expect([status, Object.keys(body.errors)]).toEqual([422, Object.keys(extra)]);
    }
    expect(await api.db.from('posts').where({ title: 'Six' }).count()).toBe(0);
  });

  test('a change keeps the other columns, and notes its time', async () => {
    await api.db
      .from('posts')
      .where({ id: 2 })
      .update({ updated_at: new Date(0) });
    const { body } = await api.send('PATCH /posts/2', { title: 'Second' });
    expect(body).toMatchObject({ title: 'Second', body: 'Text', authorId: 1 });
    expect(new Date(body.updatedAt).getTime()).toBeGreaterThan(0);
    expect(await get('/posts/2')).toMatchObject(body);
  });

  test('of two authors with one name at once, one is told that it is taken', async () => {
    const answers = await Promise.all([1, 2].map(() => api.send('POST /authors', { name: 'Cy' })));
    expect(answers.map(({ status }) => status).sort()).toEqual([201, 422]);
  });

  test('invalid values are named, and nothing is stored', async () => {
    expect(await api.send('POST /authors', { name: 'Ada' })).toEqual({
      status: 422,
      body: { errors: { name: ['is already taken'] } },
    });
    for (const changes of [{ title: 'x'.repeat(121) }, { body: ' ' }, { body: '\0' }]) {
      const { status, body } = await api.send('PATCH /posts/1', changes);
      expect([status, Object.keys(body.errors)]).toEqual([422, Object.keys(changes)]);
    }
    expect(await get('/posts/1')).toMatchObject({ title: 'One', body: 'Text' });
    expect(await api.db.from('authors').count()).toBe(2);
  });

  test("a bad request is the client's fault", async () => {
    const { next } = await get('/authors?size=1');
    const cases = [
      [400, 'POST /authors', '{'],
      [422, 'POST /authors', []],
      [422, 'POST /authors', { name: { like: '%' } }],
      [422, 'PATCH /posts/1', { title: true }],
      [413, 'POST /authors', { name: 'x'.repeat(100_000) }],
      [422, 'POST /authors', {}],
      [422, 'PATCH /posts/1', { title: null }],
      [400, 'GET /posts?size=0'],
      [400, 'GET /posts?after=nonsense'],
      [400, `GET /posts?after=${next}`],
      [404, 'GET /posts/99'],
      [404, 'GET /posts/99999999999'],
      [404, 'POST /authors/99/posts', { title: 'Six', body: 'Text' }],
    ];
    for (const [status, line, body] of cases) {
      expect
        .soft((await api.send(line, body)).status, `${line} ${JSON.stringify(body)?.slice(0, 40)}`)
        .toBe(status);
    }
  });

  test('a list in place of text is refused by name, and not stored', async () => {
    const { status, body } = await api.send('POST /authors', { name: ['Cy', 'Di'] });
    expect(status).toBe(422);
    expect(JSON.stringify(body)).toContain('name');
    expect(await api.db.from('authors').count()).toBe(2);
  });

  test('a deleted post is hidden, and comes back with the comments that went with it', async () => {
    await api.send('DELETE /comments/2');
    expect((await api.send('DELETE /posts/1')).status).toBe(204);
    expect((await api.send('GET /posts/1')).status).toBe(404);
    expect((await api.send('POST /posts/1/comments', { body: 'Late' })).status).toBe(404);
    expect(titles((await get('/posts')).rows)).toEqual(['Five', 'Four', 'Three', 'Two']);
    expect((await get('/authors')).rows[0].postsCount).toBe(3);
    expect(await api.db.from('comments').exclude({ deleted_at: null }).count()).toBe(2);

    expect((await api.send('POST /posts/1/recover')).status).toBe(200);
    expect((await get('/posts/1')).comments).toMatchObject([{ body: 'Good' }]);
  });

  test('a repeated read sends no query, until a write changes its answer', async () => {
    const first = await get('/posts/1');
    const queries = [];
    const listener = (event) => queries.push(event.text);
    subscribe('relset:query', listener);
    onTestFinished(() => unsubscribe('relset:query', listener));

    expect(await get('/posts/1')).toEqual(first);
    expect(queries).toEqual([]);

    await api.send('POST /posts/1/comments', { body: 'Ugly' });
    queries.length = 0;
    expect((await get('/posts/1')).comments.at(-1).body).toBe('Ugly');
    expect(queries).toEqual([expect.stringMatching(/from ["`]comments/)]);
  });

  test('a route that loads in a loop would be found', async () => {
    api.routes['GET /slow'] = async () => {
      for (const post of await api.models.Post.query().all()) await post.load('comments');
      return { status: 204 };
    };
    await api.send('GET /slow');
    await expect.poll(() => api.duplicates).toHaveLength(1);
    expect(api.duplicates.splice(0)).toMatchObject([{ count: 5, advice: expect.stringContaining('eager') }]);
  });
});
