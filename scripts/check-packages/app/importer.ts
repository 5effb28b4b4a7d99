// Compiled against declarations.ts, and again against the declarations emitted from it, as another package would be.
import { db, nested, Release, reviewed, reviews, totals } from './declarations.js';

export async function keepsItsTypes(): Promise<unknown[]> {
  const release = await reviewed.firstOrThrow();
  const tags: string[] | undefined = release.reviews[0]?.tags;
  const deleted: boolean | undefined = release.reviews[0]?.release?.isDeleted;
  const counts: { artistId: number; albums: number }[] = await totals.all();
  const sold: bigint | undefined = (await nested.first())?.albums[0]?.sold;
  const created: Date | undefined = (await Release.query().hits().eager({ reviews: true }).cached().first())
    ?.reviews[0]?.createdAt;

  // @ts-expect-error There is no such association.
  Release.query().eager({ review: true });
  // @ts-expect-error The column holds numbers.
  db.from(reviews).where({ albumId: 'one' });
  return [tags, deleted, counts, sold, created];
}
