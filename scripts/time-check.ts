// Times checkSchema() for 40, 400 and 4,000 tables: on SQLite, and on the empty PostgreSQL database of the argument.
import { postgres } from '@relset/adapter-pg';
import { sqlite } from '@relset/adapter-sqlite';
import { connect } from '@relset/dataset';
import { checkSchema, schema } from '@relset/schema';
import { check, fn, index, now, type Source, t, table } from '@relset/sql-ast';

const [url] = process.argv.slice(2);
const SIZES = (process.env.RELSET_SIZES ?? '40,400,4000').split(',').map(Number);

function define(n: number): Source {
  const columns = {
    id: t.id(),
    parent: t
      .integer()
      .nullable()
      .references(`t${n >> 1}`),
    code: t.text({ size: 40 }).unique(),
    state: t.enum(['draft', 'live']).default('draft'),
    price: t.decimal({ precision: 8, scale: 2 }).default('1.50'),
    active: t.boolean().default(true),
    added: t.timestamp().default(now()),
  };
  return table(`t${n}`, columns, {
    constraints: (c) => [check(c.price.gte('0')), index([fn('lower', c.code)])],
  });
}

for (const adapter of [sqlite(), ...(url ? [postgres(url)] : [])]) {
  const db = connect(adapter).use(schema());
  const tables: Source[] = [];
  for (const size of SIZES) {
    while (tables.length < size) await db.createTable(tables[tables.push(define(tables.length)) - 1]!);
    const times: number[] = [];
    for (let run = 0; run < 3; run++) {
      const start = performance.now();
      const [difference] = await checkSchema(db, tables);
      times.push(performance.now() - start);
      if (difference) throw new Error(difference.message);
    }
    console.log(`${db.dialect}: ${size} tables in ${Math.round(times.sort((a, b) => a - b)[1]!)} ms`);
  }
  await db.close();
}
