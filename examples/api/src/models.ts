import { associations, manyToOne, oneToMany } from '@relset/associations';
import { autoValidations, model, type Validator } from '@relset/model';
import { paranoid } from '@relset/plugin-paranoid';
import { cachedModel } from '@relset/plugin-query-cache';
import { db } from './database.js';
import { authors, comments, posts } from './tables.js';

export class Author extends model(db, authors).use(associations()).use(autoValidations()).use(cachedModel()) {
  get associations() {
    return { posts: oneToMany(Post, { key: 'authorId' }) };
  }

  override validate(check: Validator<this>): void {
    check.presence('name');
  }
}

export class Post extends model(db, posts)
  .use(associations())
  .use(paranoid({ defaultScope: true, cascade: ['comments'] }))
  .scopes({ newestFirst: (ds) => ds.order(posts.createdAt.desc(), posts.id.desc()) }) {
  get associations() {
    return {
      author: manyToOne(Author, { key: 'authorId', required: true }),
      comments: oneToMany(Comment, { key: 'postId', order: ['id'] }),
    };
  }

  override validate(check: Validator<this>): void {
    check.presence(['title', 'body']);
  }
}

export class Comment extends model(db, comments).use(paranoid({ defaultScope: true })) {
  override validate(check: Validator<this>): void {
    check.presence('body');
  }
}
