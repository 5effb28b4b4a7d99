import { associations, manyToOne, oneToMany } from '@relset/associations';
import { model, timestamps, type Validator } from '@relset/model';
import { paranoid } from '@relset/plugin-paranoid';
import { cachedModel } from '@relset/plugin-query-cache';
import { db } from './database.js';
import { authors, comments, posts } from './tables.js';

export class Author extends model(db, authors).use(associations()).use(cachedModel()) {
  get associations() {
    return { posts: oneToMany(Post, { key: 'authorId' }) };
  }

  override validate(check: Validator<this>): void {
    check.presence('name');
    check.length('name', { max: 80 });
    check.unique('name');
  }
}

export class Post extends model(db, posts)
  .use(associations())
  .use(timestamps())
  .use(paranoid({ defaultScope: true, cascade: ['comments'] }))
  .scopes({ newestFirst: (ds) => ds.order(posts.createdAt.desc(), posts.id.desc()) }) {
  get associations() {
    return {
      author: manyToOne(Author, { key: 'authorId' }),
      comments: oneToMany(Comment, { key: 'postId', order: ['id'] }),
    };
  }

  override validate(check: Validator<this>): void {
    check.presence(['title', 'body']);
    check.length('title', { max: 120 });
  }
}

export class Comment extends model(db, comments).use(paranoid({ defaultScope: true })) {
  override validate(check: Validator<this>): void {
    check.presence('body');
    check.length('body', { max: 2000 });
  }
}
