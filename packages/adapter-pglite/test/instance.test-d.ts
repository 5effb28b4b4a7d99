import { PGlite, type PGliteInterface } from '@electric-sql/pglite';
import { pglite } from '@relset/adapter-pglite';

declare const extended: PGliteInterface;

pglite(new PGlite());
pglite(extended);
// @ts-expect-error PGlite.create gives a promise.
pglite(PGlite.create());
