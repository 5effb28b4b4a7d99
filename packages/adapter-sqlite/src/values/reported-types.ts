import type { Family, ValueType } from '@relset/sql-ast/plugin';

const NAMES: readonly (readonly [Family, RegExp])[] = [
  ['integer', /^(unsigned )?((tiny|small|medium|big) ?)?int(eger|2|4|8)?( unsigned)?$/],
  ['real', /^(real|float[48]?|double( precision)?)$/],
  ['decimal', /^(numeric|decimal)$/],
  ['text', /^((tiny|medium|long|n)?text|n?clob|n?(var)?char|(varying |native )?character( varying)?)$/],
  ['uuid', /^uuid$/],
  ['boolean', /^bool(ean)?$/],
  ['date', /^date$/],
  ['time', /^time( without time zone)?$/],
  ['timestamp', /^(datetime|timestamptz|timestamp( with(out)? time zone)?)$/],
  ['json', /^(json|jsonb|json_text)$/],
  ['bytes', /^(blob|bytea|(var)?binary)$/],
];

/** The value type that a column's declared type stands for, or undefined for a name that says nothing. */
export function reportedType(declared: string | number | null): ValueType | undefined {
  if (typeof declared !== 'string') return undefined;
  const [sizes = '', precision, scale] = /\(\s*(\d+)\s*(?:,\s*(\d+)\s*)?\)/.exec(declared) ?? [];
  const name = declared.replace(sizes, ' ').toLowerCase().replace(/\s+/g, ' ').trim();
  const suffix = /(_array| ?\[\])$/.exec(name);
  if (suffix) {
    const element = reportedType(name.slice(0, suffix.index) + sizes) ?? { family: 'stored', reported: true };
    return { family: 'array', element, reported: true };
  }
  const family = NAMES.find(([, pattern]) => pattern.test(name))?.[0];
  if (family === 'decimal' && precision !== undefined) {
    return { family, precision: Number(precision), scale: Number(scale ?? 0), reported: true };
  }
  return family && { family, reported: true };
}
