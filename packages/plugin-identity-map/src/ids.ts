import { keyText, type ModelInfo } from '@relset/model/plugin';
import { formatDecimal } from '@relset/sql-ast/plugin';

/** A value that is no decimal stays as it is, so that it finds no entry and the column's codec refuses it. */
function withoutScale(value: unknown): unknown {
  if (typeof value === 'object') return value;
  const text = formatDecimal(String(value));
  return text?.includes('.') ? text.replace(/\.?0*$/, '') : (text ?? value);
}

/** The text under which a row is filed. Decimals such as '1.0', '1.00' and 1 have the same. */
export function idOf({ definition: { columns, primaryKey } }: ModelInfo, key: readonly unknown[]): string {
  return keyText(
    key.map((part, i) => (columns.get(primaryKey[i]!)!.family === 'decimal' ? withoutScale(part) : part)),
  );
}
