import type { Adapter } from '@relset/dataset/adapter';
import type { DialectName } from '@relset/sql-ast';
import type { Dialect } from '@relset/sql-ast/plugin';

/**
 * A real adapter as a database that Relset does not know: its dialect is named "third", brings no parts and lacks
 * RETURNING, unless `changes` say otherwise.
 */
export function thirdDialect(adapter: Adapter, changes: Partial<Dialect> = {}): Adapter {
  const dialect: Dialect = {
    lastInsertId: 'lastval()',
    ...adapter.dialect,
    name: 'third' as DialectName,
    title: 'Third',
    ...changes,
    lacks: { ...adapter.dialect.lacks, RETURNING: '', ...changes.lacks },
  };
  return new Proxy(adapter, {
    get(target, key) {
      const member: unknown = key === 'dialect' ? dialect : Reflect.get(target, key);
      return typeof member === 'function' ? member.bind(target) : member;
    },
  });
}
