import { UnsupportedError } from '../../errors.js';

const TOKEN = /\\(?:u\{[\da-f]+\}|x[\da-f]{2}|[^])|\(\?<(?![=!])[^>]+>|\[\^?\]|[^]/giu;
const WORD = '0-9A-Za-z_';
const IN_CLASS = new Map([
  ['\\d', '0-9'],
  ['\\w', WORD],
]);
const OUTSIDE = new Map([
  ['\\d', '[0-9]'],
  ['\\D', '[^0-9]'],
  ['\\w', `[${WORD}]`],
  ['\\W', `[^${WORD}]`],
  ['\\b', `(?:(?<=[${WORD}])(?![${WORD}])|(?<![${WORD}])(?=[${WORD}]))`],
  ['\\B', `(?:(?<=[${WORD}])(?=[${WORD}])|(?<![${WORD}])(?![${WORD}]))`],
  ['[^]', '.'],
  ['[]', '(?!)'],
]);

/** A JavaScript regular expression in PostgreSQL's syntax, which gives some escapes another meaning. */
export function translateRegExp(pattern: RegExp): string {
  let inClass = false;
  const source = pattern.source.replace(TOKEN, (token) => {
    if (/^\\[pPk]$/.test(token)) throw new UnsupportedError(`${token} in a regular expression`, 'PostgreSQL');
    if (/^\\(?:u\{|x.)/.test(token)) return `\\U${token.slice(2).replace(/[{}]/g, '').padStart(8, '0')}`;
    // These letters mean themselves in JavaScript.
    if (/^\\[aAemMUyYZ]$/.test(token)) return token.slice(1);
    if (inClass) {
      inClass = token === '\\]' || !token.endsWith(']');
      return token.startsWith('[') ? `\\${token}` : (IN_CLASS.get(token) ?? token);
    }
    inClass = token === '[';
    if (token === '.' && !pattern.dotAll) return '[^\\n\\r\\u2028\\u2029]';
    return token.startsWith('(?<') ? '(' : (OUTSIDE.get(token) ?? token);
  });
  return pattern.multiline ? `(?w)${source}` : source;
}
