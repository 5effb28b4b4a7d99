import { associations, manyToOne, oneToMany } from '@relset/associations';
import type { Database } from '@relset/dataset';
import { model } from '@relset/model';
import { expectTypeOf } from 'vitest';
import { albums, artists } from '../support/music.js';

declare const db: Database;

// A scope may load the way back to its own class. TypeScript 5.4 needs its return type spelt out.
class Artist extends model(db, artists).use(associations()) {
  get associations() {
    return { albums: oneToMany(Album, { scope: (ds) => ds.eager({ artist: true }).whereRelated('artist') }) };
  }
}

class Album extends model(db, albums).use(associations()) {
  get associations() {
    return { artist: manyToOne(Artist) };
  }
}

expectTypeOf((await Artist.query().eager({ albums: true }).firstOrThrow()).albums).toEqualTypeOf<Album[]>();
