import { types } from 'node:util';
import type { ColumnDefinition } from '@relset/sql-ast/plugin';

/** The message for a value, as from a request's body, that is of another kind than its column holds. */
export function wrongKind({ family }: ColumnDefinition, value: unknown): string | undefined {
  switch (family) {
    case 'text':
    case 'uuid':
    case 'enum':
      return typeof value === 'string' ? undefined : 'must be text';
    case 'array':
      return Array.isArray(value) ? undefined : 'must be a list';
    case 'bytes':
      return types.isUint8Array(value) ? undefined : 'must be bytes';
    case 'integer':
    case 'bigint':
    case 'real':
    case 'decimal':
      return isNumeric(value) ? undefined : 'must be a number';
    default:
      return undefined;
  }
}

function isNumeric(value: unknown): boolean {
  if (typeof value === 'string') return value.trim() !== '' && !Number.isNaN(Number(value));
  return typeof value === 'number' || typeof value === 'bigint';
}
