import { type Adapter, type RowMapper, rowMapper, sameShape } from '@relset/dataset/adapter';
import type { OutputColumn, RowShape } from '@relset/sql-ast/plugin';

const MAX_KEPT = 500;
const kept = new WeakMap<Adapter, Map<string, { shape: RowShape; map: RowMapper }>>();

/** Decodes stored values as a direct read does. A generated mapper is kept, so that it stays optimized. */
export function mapperFor(adapter: Adapter, columns: readonly OutputColumn[]): RowMapper {
  let mappers = kept.get(adapter);
  if (!mappers) kept.set(adapter, (mappers = new Map()));
  const shape = { columns, open: false };
  const key = columns.map(({ name, type }) => `${name}\0${type?.family}`).join('\0');
  const known = mappers.get(key);
  if (known && sameShape(known.shape, shape)) return known.map;
  const map = rowMapper(
    columns.map(({ name }) => name),
    columns.map(({ name, type }) => adapter.decoder(type, name)),
  );
  if (mappers.size >= MAX_KEPT) mappers.clear();
  mappers.set(key, { shape, map });
  return map;
}
