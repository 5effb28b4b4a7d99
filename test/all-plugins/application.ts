import { associations, manyToMany, manyToOne, oneToMany } from '@relset/associations';
import { model, optimisticLocking, timestamps } from '@relset/model';
import { pgExtensions } from '@relset/pg-extensions';
import { archive } from '@relset/plugin-archive';
import { combine } from '@relset/plugin-combine';
import { duplicateQueries } from '@relset/plugin-duplicate-queries';
import { identityMap } from '@relset/plugin-identity-map';
import { paranoid } from '@relset/plugin-paranoid';
import { pgComment } from '@relset/plugin-pg-comment';
import { statementCache } from '@relset/plugin-pg-statement-cache';
import { cachedModel, queryCache } from '@relset/plugin-query-cache';
import { schema } from '@relset/schema';
import { albums, albumTags, artists, tags } from './tables.js';

/** One process of a record shop, with every plugin that its database can have, in the order that `arrange` gives. */
export function application({ target, store, cold, arrange, cacheByDefault }) {
  const useAll = (base, plugins) => arrange(plugins).reduce((made, plugin) => made.use(plugin), base);

  const db = useAll(target.connect(), [
    schema(),
    queryCache({ store, cacheByDefault, timeout: 10_000 }),
    combine(),
    duplicateQueries(),
    ...(target.kind === 'postgres' ? [statementCache({ prepareAfter: 1 }), pgComment(), pgExtensions()] : []),
  ]);

  const modelOf = (table, cascade = []) =>
    useAll(model(db, table), [
      associations(),
      paranoid({ defaultScope: true, cascade }),
      archive({ to: cold }),
      identityMap(),
      cachedModel(),
      optimisticLocking(),
      timestamps(),
    ]);

  class Artist extends modelOf(artists, ['albums']) {
    get associations() {
      return { albums: oneToMany(Album, { key: 'artistId', order: ['title'] }) };
    }
  }

  class Album extends modelOf(albums) {
    get associations() {
      return {
        artist: manyToOne(Artist, { key: 'artistId' }),
        tags: manyToMany(Tag, {
          through: albumTags,
          leftKey: 'albumId',
          rightKey: 'tagId',
          order: ['label'],
        }),
      };
    }
  }

  class Tag extends modelOf(tags) {}

  return { db, Artist, Album, Tag };
}
