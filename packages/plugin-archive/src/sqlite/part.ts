import type { ArchivePart } from '../part.js';

export const sqlitePart: ArchivePart = {
  for: 'archive',
  risingKey: 'integer primary key autoincrement',
  integer: 'integer',
  timestamp: 'timestamp',
  json: 'json_text',
  decimalDigits: 15,
};
