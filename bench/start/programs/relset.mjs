import { postgres } from '@relset/adapter-pg';
import { connect } from '@relset/dataset';
import { t, table } from '@relset/sql-ast';

const artists = table('artists', { id: t.id(), name: t.text() });
const db = connect(postgres(process.argv[2]));
console.log(JSON.stringify(await db.from(artists).where({ id: 1 }).first()));
await db.close();
