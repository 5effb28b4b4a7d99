import { sqlite } from '@relset/adapter-sqlite';
import { connect } from '@relset/dataset';
import { tenantColumn, tenants } from '@relset/plugin-tenant';
import { t, table } from '@relset/sql-ast';
import { expectTypeOf } from 'vitest';

const notes = table('notes', { id: t.id(), tenantId: tenantColumn(t.integer()), text: t.text() });
const db = connect(sqlite()).use(tenants<number>({ column: 'tenantId' }));

const inserted = db.withTenant(1, () => db.from(notes).insert({ text: 'a' }));
expectTypeOf(inserted).resolves.toEqualTypeOf<{ id: number; tenantId: number; text: string }>();
expectTypeOf(db.currentTenant).toEqualTypeOf<number | undefined>();
expectTypeOf(db.withTenant).parameter(0).toEqualTypeOf<number>();
