import { setDecoder } from '@relset/adapter-pg/plugin';
import type { Adapter, Database } from '@relset/dataset';
import { adaptersOf, placeOf, requestOf } from '@relset/dataset/plugin';
import { sql, UsageError } from '@relset/sql-ast';
import { checkFunction } from '../arguments.js';
import { ask, type Methods } from '../ask.js';
import { checkText } from '../sql-text.js';

/** How types are read. */
export interface DecoderMethods {
  /**
   * Sets how this database, and no other, reads a type in columns without a definition. `type` is an OID, or a
   * name as in SQL, which covers the type's arrays too. NULL stays null.
   */
  setDecoder(type: number | string, decode: (text: string) => unknown): Promise<void>;
}

interface Found {
  readonly oid: string;
  readonly array: string | null;
  readonly kind: string;
}

export const decoderMethods: Methods<DecoderMethods> = {
  async setDecoder(type, decode) {
    checkFunction('A decoder', decode);
    const adapters = adaptersOf(this);
    if (typeof type === 'number') return adapters.forEach((adapter) => setDecoder(adapter, type, decode));
    // Each shard has its own OIDs. All are found before any is set, so that a failure changes nothing.
    const found = await Promise.all(
      adapters.map((adapter) => findType(this, adapter, checkText('The type', type))),
    );
    adapters.forEach((adapter, index) => {
      const { oid, array } = found[index]!;
      setDecoder(adapter, Number(oid), decode);
      if (array === null) return;
      const element = { family: 'custom', decode: (text: string) => decode(text) } as const;
      setDecoder(
        adapter,
        Number(array),
        adapter.decoder({ family: 'array', element }, type) as typeof decode,
      );
    });
  },
};

async function findType(db: Database, adapter: Adapter, name: string): Promise<Found> {
  const query = sql`select oid::text, typtype::text as kind,
      case when typdelim = ',' then nullif(typarray, 0)::text end as array
    from pg_catalog.pg_type where oid = pg_catalog.to_regtype(${name})`;
  // The open transaction may be the one that made the type.
  const rows =
    adapter === placeOf(db).adapter
      ? await ask(db, query)
      : (await adapter.query(requestOf(db.query(query)))).rows;
  const found = rows[0] as Found | undefined;
  if (!found) throw new UsageError(`There is no type ${name}. Create it, or its extension, first.`);
  if (found.kind !== 'd') return found;
  throw new UsageError(
    `${name} is a domain, which PostgreSQL reports as its base type. Use t.custom() for its columns.`,
  );
}
