import type { Family, ValueType } from '@relset/sql-ast/plugin';
import { isWhole } from '../../definition/families.js';
import type { DumpPart } from '../../part/dump-part.js';
import { SERVER_SUFFIXES } from '../constraints.js';
import { planDump } from './plan.js';

const FAMILIES: readonly (readonly [Family, RegExp])[] = [
  ['integer', /^(integer|smallint)$/],
  ['bigint', /^bigint$/],
  ['real', /^(double precision|real)$/],
  ['decimal', /^numeric$/],
  ['text', /^(text|character varying|character|bpchar|name|citext)$/],
  ['uuid', /^uuid$/],
  ['boolean', /^boolean$/],
  ['date', /^date$/],
  ['time', /^time without time zone$/],
  ['timestamp', /^timestamp with(out)? time zone$/],
  ['json', /^jsonb?$/],
  ['bytes', /^bytea$/],
];

export const postgresDump: DumpPart = {
  unorderedConstraints: true,
  namesInViewQuery: true,
  customAsText: true,
  valueType({ baseType, array, enumValues }, standard) {
    const bare = baseType.replace(/\(.*\)/, '');
    const family = FAMILIES.find(([, pattern]) => pattern.test(bare))?.[0];
    const named: ValueType = family
      ? { family, zone: !bare.includes('without') }
      : { family: 'custom', sqlType: baseType };
    const base = enumValues?.length ? standard() : named;
    // The elements of a box[] have semicolons between them, so it stays text.
    return array && baseType !== 'box' ? { family: 'array', element: base } : base;
  },
  typeName: (type) =>
    type
      .replace(/^character varying/, 'varchar')
      .replace(/^(time(?:stamp)?)(\(\d\))? with time zone/, '$1tz$2')
      .replace(/^(time(?:stamp)?(?:\(\d\))?) without time zone/, '$1'),
  usualName: (table, type, { columns }) =>
    [table, ...(type === 'primaryKey' ? [] : columns), SERVER_SUFFIXES[type]].join('_'),
  plainDefault(text, { baseType }, { family }) {
    if (family !== 'text' && family !== 'enum') return text;
    const cast = `::${baseType.replace(/\(\d+\)$/, '')}`;
    return text.endsWith(cast) ? text.slice(0, -cast.length) : undefined;
  },
  holds: (_, own, key) =>
    (own.family === 'text' && key.family === 'enum') ||
    (isWhole(own) && key.family === 'decimal' && !key.scale),
  impliedDefault({ name, type, domain, generated, autoIncrement }, table, { schemas, quote, text }) {
    if (autoIncrement !== null)
      return `nextval(pg_get_serial_sequence(${text(quote(table))}, ${text(name)}))`;
    if (!domain || generated || type.endsWith('[]')) return undefined;
    const domains = schemas.find((schema) => schema.name === domain.schema)?.domains;
    return domains?.find((known) => known.name === domain.name)?.default ?? undefined;
  },
  plan: planDump,
};
