import { insertSchema, updateSchema } from '@relset/standard-schema';
import { Author, Comment, Post } from './models.js';
import { HttpError, type Input } from './request.js';

export interface Reply {
  readonly status: number;
  readonly body?: unknown;
}

const ok = (body: unknown): Reply => ({ status: 200, body });
const created = (body: unknown): Reply => ({ status: 201, body });

function pageOf({ query }: Input): { size: number; after: string | null } {
  const size = Number(query.get('size') ?? 20);
  if (!Number.isInteger(size) || size < 1 || size > 100) {
    throw new HttpError(400, 'size is a whole number from 1 to 100.');
  }
  return { size, after: query.get('after') };
}

// What a client may set. Keys, times and `deletedAt` are the server's.
const newAuthor = insertSchema(Author, { pick: ['name'] });
const newPost = insertSchema(Post, { pick: ['title', 'body'] });
const postChanges = updateSchema(Post, { pick: ['title', 'body'] });
const newComment = insertSchema(Comment, { pick: ['body'] });

export const routes: Readonly<Record<string, (input: Input) => Promise<Reply>>> = {
  async 'POST /authors'({ body }) {
    return created(await Author.create(newAuthor.parse(body)));
  },

  async 'GET /authors'(input) {
    const authors = Author.query()
      .withCount('posts')
      .eager({ posts: (ds) => ds.newestFirst().select('id', 'title').limit(3) });
    return ok(await authors.order('name').cached().page(pageOf(input)));
  },

  async 'POST /authors/:id/posts'({ id, body }) {
    const author = await Author.findOrThrow(id);
    return created(await author.related('posts').create(newPost.parse(body)));
  },

  async 'GET /posts'(input) {
    const posts = Post.query().withCount('comments').eager({ author: true });
    return ok(await posts.newestFirst().cached().page(pageOf(input)));
  },

  async 'GET /posts/:id'({ id }) {
    return ok(
      await Post.query().where({ id }).eager({ author: true, comments: true }).cached().firstOrThrow(),
    );
  },

  async 'PATCH /posts/:id'({ id, body }) {
    const post = await Post.findOrThrow(id);
    return ok(await post.update(postChanges.parse(body)));
  },

  async 'DELETE /posts/:id'({ id }) {
    await (await Post.findOrThrow(id)).softDelete();
    return { status: 204 };
  },

  async 'POST /posts/:id/recover'({ id }) {
    const post = await Post.query().deleted().where({ id }).firstOrThrow();
    await post.recover();
    return ok(post);
  },

  async 'POST /posts/:id/comments'({ id, body }) {
    const post = await Post.findOrThrow(id);
    return created(await post.related('comments').create(newComment.parse(body)));
  },

  async 'DELETE /comments/:id'({ id }) {
    await (await Comment.findOrThrow(id)).softDelete();
    return { status: 204 };
  },
};
