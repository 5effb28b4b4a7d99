import {
  associations,
  computed,
  custom,
  descendants,
  type Loaded,
  manyToOne,
  oneToMany,
  polymorphic,
  type Reflection,
} from '@relset/associations';
import type { Database } from '@relset/dataset';
import { type JsonOf, model, type ModelDataset } from '@relset/model';
import { combine, many } from '@relset/plugin-combine';
import { t, table } from '@relset/sql-ast';
import { expectTypeOf } from 'vitest';

const bands = table('bands', { id: t.id(), name: t.text(), parentId: t.integer().nullable() });
const discs = table('discs', { id: t.id(), bandId: t.integer(), title: t.text() });
const songs = table('songs', { id: t.id(), discId: t.integer() });

type BandRow = { id: number; name: string; parentId: number | null };
type DiscRow = { id: number; bandId: number; title: string };
type SongRow = { id: number; discId: number };

declare const plain: Database;
declare const wanted: boolean;
const db = plain.use(combine());

class Song extends model(db, songs) {}
class Disc extends model(db, discs)
  .use(associations())
  .scopes({ named: (ds, title: string) => ds.where({ title }) }) {
  get associations() {
    return {
      band: manyToOne(Band, { key: 'bandId' }),
      songs: oneToMany(Song, { key: 'discId' }),
      subject: polymorphic({ band: Band, song: Song }, { key: 'bandId', typeKey: 'title' }),
    };
  }

  summary(): { title: string } {
    const { id, ...rest } = this.toJSON();
    expectTypeOf(rest).toEqualTypeOf<{ bandId: number; title: string }>();
    return rest;
  }
}
class Band extends model(db, bands).use(associations()) {
  get associations() {
    return {
      discs: oneToMany(Disc, {
        key: 'bandId',
        graphJoin: { type: 'inner', on: (disc, band) => disc.id.gt(band.id!) },
        afterAdd: [(band: Band, disc) => band.update({ name: disc.title }), (_, disc) => disc.load('band')],
        afterLoad: [],
        methods: {
          described() {
            return this.reflection;
          },
        },
      }),
      below: descendants(Band, { key: 'parentId', maxDepth: 2 }),
      own: custom(Disc, {
        many: true,
        reciprocal: 'band',
        dataset: (band: Band) => db.from(discs).where({ bandId: band.id }),
      }),
      score: computed<number, Band>({ default: 0, eagerLoader() {}, afterLoad: [(band, n) => band.id + n] }),
    };
  }
}
class Shown extends Band {
  override toJSON(): BandRow & { url: string } {
    return { ...super.toJSON(), url: '' };
  }
}

export async function options(band: Band) {
  expectTypeOf(band.related('discs').described()).toEqualTypeOf<Reflection>();
  await band.load('below', (ds) => ds.maxDepth(1).where({ name: 'x' }));
  const disc = await Disc.query()
    .eagerGraph({
      songs: (ds) => ds.select('id').limit(1).limitStrategy('lateral').graphJoin({ type: 'inner' }),
    })
    .firstOrThrow();
  expectTypeOf(disc.songs[0]!.id).toEqualTypeOf<number>();
  // A callback that is annotated with the model's own dataset still fits.
  Disc.query().eager({ songs: (ds: ModelDataset<typeof Song>) => ds.limit(1) });
  Band.query().eager({ discs: (ds: ModelDataset<typeof Disc>) => ds.named('x') });
  // @ts-expect-error no such strategy
  Disc.query().eager({ songs: (ds) => ds.limitStrategy('fast') });
  // @ts-expect-error only a callback's dataset has it
  Disc.query().limitStrategy('window');
  // @ts-expect-error no tree
  oneToMany(Song, { maxDepth: 1 });
  // @ts-expect-error no function
  oneToMany(Song, { afterAdd: [1] });
  // @ts-expect-error no such column
  oneToMany(Song, { graphJoin: { on: (song) => song.title.eq('x') } });
}

export async function reassigning() {
  let query = Disc.query();
  if (wanted) query = query.eager({ songs: true, band: { discs: true } });
  if (wanted) query = query.eagerGraph({ songs: (ds) => ds.limit(1) });
  if (wanted) query = query.combine({ list: many(db.from(songs), { id: 'discId' }) });
  if (wanted) query = query.where({ title: 'x' }).named('x').whereRelated('songs').order('id');
  if (wanted) query = query.joinRelated('band');
  expectTypeOf(await query.all()).toEqualTypeOf<Disc[]>();
  // @ts-expect-error its rows would lack columns
  query = query.select('id');

  let loaded = Disc.query().eager({ songs: true });
  if (wanted) loaded = loaded.eager({ band: true });
  // @ts-expect-error its rows would lack the songs
  if (wanted) loaded = Disc.query();

  let rows = db.from(discs);
  rows = rows.combine({ list: many(db.from(songs), { id: 'discId' }) });
  return [query, loaded, rows];
}

export async function json(plainBand: Band, shown: Shown, handmade: Band & { discs: Disc[] }) {
  expectTypeOf(plainBand.toJSON()).toEqualTypeOf<BandRow>();
  expectTypeOf(shown.toJSON().url).toEqualTypeOf<string>();
  const band = await Band.query()
    .eager({ discs: { songs: true } })
    .eagerGraph({ below: true })
    .eager({ score: true })
    .firstOrThrow();
  expectTypeOf(band.toJSON()).toEqualTypeOf<{
    id: number;
    name: string;
    parentId: number | null;
    discs: { id: number; bandId: number; title: string; songs: SongRow[] }[];
    below: BandRow[];
    score: number;
  }>();
  // @ts-expect-error not loaded
  band.toJSON().own;
  // @ts-expect-error no instance
  band.toJSON().discs[0]!.save;

  const disc = await Disc.query().eager({ band: true, subject: true }).firstOrThrow();
  expectTypeOf(disc.toJSON().band).toEqualTypeOf<BandRow | null>();
  expectTypeOf(disc.toJSON().subject).toEqualTypeOf<BandRow | SongRow | null>();
  expectTypeOf(disc.subject?.toJSON().id).toEqualTypeOf<number | undefined>();
  if (plainBand.isLoaded('discs')) expectTypeOf(plainBand.toJSON().discs).toEqualTypeOf<DiscRow[]>();
  const loaded: Loaded<Band, { discs: true }> = handmade;
  expectTypeOf<JsonOf<typeof loaded>['discs']>().toEqualTypeOf<DiscRow[]>();
}

export async function conditionally() {
  const base = Disc.query().eager({ band: true });
  const disc = await base
    .when(wanted, (ds) => ds.eager({ songs: true }))
    .when(wanted, (ds) => ds.eagerGraph({ subject: (more) => more.limit(1) }))
    .named('x')
    .firstOrThrow();
  expectTypeOf(disc.band).toEqualTypeOf<Band | null>();
  expectTypeOf(disc.songs).toEqualTypeOf<Song[] | undefined>();
  expectTypeOf(disc.toJSON().band).toEqualTypeOf<BandRow | null>();
  expectTypeOf(disc.toJSON().songs).toEqualTypeOf<SongRow[] | undefined>();
  const first = await Disc.query()
    .when(wanted, (ds) => ds.eager({ songs: true }))
    .firstOrThrow();
  expectTypeOf(first.toJSON().songs).toEqualTypeOf<SongRow[] | undefined>();

  const deeper = await base.when(wanted, (ds) => ds.eager({ band: { discs: true } })).firstOrThrow();
  // @ts-expect-error it may not be loaded
  deeper.band!.discs.length;
  const counted = await base.when(wanted, (ds) => ds.withCount('songs')).firstOrThrow();
  expectTypeOf(counted.songsCount).toEqualTypeOf<number | undefined>();
  const joined = Disc.query().when(wanted, (ds) => ds.joinRelated('band').where({ name: 'x' }));
  expectTypeOf(await joined.all()).toEqualTypeOf<Disc[]>();
  // @ts-expect-error it may not be joined
  joined.where({ name: 'x' });
}

const vaults = table('vaults', { id: t.id(), parentId: t.integer().nullable(), code: t.text().hidden() });
class Vault extends model(db, vaults).use(associations()) {
  get associations() {
    return { inner: oneToMany(Vault, { key: 'parentId', order: ['code'] }) };
  }
}

export async function hidden(vault: Vault) {
  const loaded = await Vault.query()
    .eager({ inner: (ds) => ds.where({ code: 'x' }) })
    .combine({ plain: many(db.from(vaults), { code: 'code' }) })
    .firstOrThrow();
  expectTypeOf(loaded.inner[0]!).not.toHaveProperty('code');
  expectTypeOf(loaded.plain).toEqualTypeOf<{ id: number; parentId: number | null }[]>();
  expectTypeOf(loaded.toJSON().inner).toEqualTypeOf<{ id: number; parentId: number | null }[]>();
  expectTypeOf((await vault.load('inner', (ds) => ds.selectAppend('code')))[0]!.code).toEqualTypeOf<string>();
  expectTypeOf(await vault.related('inner').firstOrThrow()).not.toHaveProperty('code');
  expectTypeOf(await vault.related('inner').pluck('code')).toEqualTypeOf<string[]>();
  expectTypeOf(await vault.related('inner').selectExcept('id').firstOrThrow()).not.toHaveProperty('code');
}
