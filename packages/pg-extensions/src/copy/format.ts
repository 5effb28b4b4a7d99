import { checkChoice } from '@relset/sql-ast/plugin';
import { textLiteral } from '../sql-text.js';
import type { CopyFormat } from './types.js';

const TEXTS = ['delimiter', 'null', 'quote', 'escape', 'encoding'] as const;

export const FORMAT_OPTIONS = ['format', 'header', ...TEXTS];

/** The options of a COPY statement, with a space before them. */
export function formatSql(options: CopyFormat): string {
  const { format, header } = options;
  const items = [
    ...(format === undefined
      ? []
      : [`format ${checkChoice('The format', format, ['text', 'csv', 'binary'])}`]),
    ...(header ? ['header'] : []),
    ...TEXTS.filter((name) => options[name] !== undefined).map(
      (name) => `${name} ${textLiteral(name, options[name])}`,
    ),
  ];
  return items.length > 0 ? ` (${items.join(', ')})` : '';
}
