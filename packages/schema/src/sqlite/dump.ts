import type { ValueType } from '@relset/sql-ast/plugin';
import { isWhole } from '../definition/families.js';
import type { DumpPart, DumpStatements } from '../part/dump-part.js';
import { widened } from './conversions.js';
import { epochOf } from './forms/recognize.js';
import { sampleTypes } from './forms/sampled-types.js';
import { type StoredObject, storedObjects } from './stored-objects.js';
import { sameName } from './tokens.js';
import { tablesOfTrigger } from './view-text.js';

export const sqliteDump: DumpPart = {
  forwardReferences: true,
  valueType: ({ baseType }, standard) => (/big|int8/i.test(baseType) ? widened(standard()) : standard()),
  // SQLite reports these types in capitals, however they were written.
  typeName: (type) => type.replace(/^(?:INTEGER|REAL|TEXT|BLOB)$/, (name) => name.toLowerCase()),
  plainDefault(text, _, { family, storedAs }) {
    if (family !== 'boolean') return text;
    return ['false', 'true'][(storedAs ? ["'f'", "'t'"] : ['0', '1']).indexOf(text)];
  },
  // Any column takes any value, but one with the affinity of text turns a number into text.
  holds: ({ type }, _, key) => !isNumber(key) || /int/i.test(type) || !/char|clob|text/i.test(type),
  sampleTypes,
  async objects(_, { db, quote, tables, warnings }) {
    // Oldest first, since that decides the order in which triggers fire.
    const stored = (await storedObjects(db, 'main')).filter(({ schema }) => schema === 'main');
    const relations = stored.filter(
      ({ type, name }) => (type === 'table' || type === 'view') && !name.startsWith('sqlite_'),
    );
    const virtual = new Set(tables.filter(({ kind }) => kind === 'virtual table').map(({ name }) => name));
    const statements = ({ type, name, text }: StoredObject): DumpStatements => ({
      up: [text],
      down: [`drop ${type} ${quote(name)}`],
    });
    const isDumped = (name: string): boolean => tables.some((table) => sameName(table.name, name));
    // SQLite would create a trigger that needs a missing table, and fail each time that it fires.
    const works = ({ name, table, text }: StoredObject): boolean => {
      const missing = tablesOfTrigger(text).find(
        (used) => !isDumped(used) && relations.some((relation) => sameName(relation.name, used)),
      );
      if (missing !== undefined)
        warnings.push(
          `Left out (trigger): ${name} on ${table}, since it needs ${missing}, which is not in the dump.`,
        );
      return missing === undefined;
    };
    return {
      beforeViews: stored.filter(({ type, name }) => type === 'table' && virtual.has(name)).map(statements),
      // A trigger goes with its table or view, where that is left out.
      last: stored
        .filter(({ type, table }) => type === 'trigger' && isDumped(table))
        .filter(works)
        .map(statements),
      // Without AUTOINCREMENT, an integer that is the whole key is the row number again by itself.
      numbering: ({ autoIncrement }) => (autoIncrement === 'autoincrement' ? 'key' : 'none'),
      covers: ({ kind }) => kind === 'trigger' || kind === 'virtual table',
    };
  },
};

function isNumber(type: ValueType): boolean {
  return (
    isWhole(type) ||
    type.family === 'real' ||
    (type.family === 'boolean' && !type.storedAs) ||
    !!epochOf(type)
  );
}
