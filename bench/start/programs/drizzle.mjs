import { eq } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/node-postgres';
import { integer, pgTable, text } from 'drizzle-orm/pg-core';

const artists = pgTable('artists', { id: integer().primaryKey(), name: text() });
const db = drizzle(process.argv[2]);
const [artist] = await db.select().from(artists).where(eq(artists.id, 1));
console.log(JSON.stringify(artist));
await db.$client.end();
