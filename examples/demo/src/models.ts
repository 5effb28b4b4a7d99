import { associations, manyToMany, manyToOne, oneToMany } from '@relset/associations';
import { model } from '@relset/model';
import { db } from './database.js';
import { albums, artists, orderLines, orders } from './tables.js';

export class Artist extends model(db, artists).use(associations()) {
  get associations() {
    return { albums: oneToMany(Album, { key: 'artistId', order: ['title'] }) };
  }
}

export class Album extends model(db, albums).use(associations()) {
  get associations() {
    return { artist: manyToOne(Artist, { key: 'artistId' }) };
  }
}

export class Order extends model(db, orders).use(associations()) {
  get associations() {
    return {
      albums: manyToMany(Album, {
        through: orderLines,
        leftKey: 'orderId',
        rightKey: 'albumId',
        order: ['title'],
      }),
    };
  }
}
