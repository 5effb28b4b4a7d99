import { UnsupportedError } from '../../errors.js';

const ESCAPE = String.raw`\\(?:u\{[\da-fA-F]+\}|u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w|[ux][\da-fA-F]{2}|[^])`;
const TOKEN = new RegExp(String.raw`${ESCAPE}|\(\?<(?![=!])[^>]+>|\[(?:\\[^]|[^\]\\])*\]|\.`, 'gu');
const MEMBER = new RegExp(`${ESCAPE}|[^]`, 'gu');
const WORD = '0-9A-Za-z_';

/** PostgreSQL's own classes follow the locale, and JavaScript's do not. */
const CLASSES = new Map([
  ['\\d', '0-9'],
  ['\\w', WORD],
  ['\\s', String.raw`\t-\r \u00a0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000\ufeff`],
]);
const BOUNDARIES = new Map([
  ['\\b', `(?:(?<=[${WORD}])(?![${WORD}])|(?<![${WORD}])(?=[${WORD}]))`],
  ['\\B', `(?:(?<=[${WORD}])(?=[${WORD}])|(?<![${WORD}])(?![${WORD}]))`],
]);

/** A JavaScript regular expression in PostgreSQL's syntax, which gives some escapes another meaning. */
export function translateRegExp(pattern: RegExp): string {
  if (pattern.flags.includes('v'))
    throw new UnsupportedError('the flag v of a regular expression', 'PostgreSQL');
  const source = pattern.source.replace(TOKEN, (token) => {
    if (token === '.') return pattern.dotAll ? '.' : '[^\\n\\r\\u2028\\u2029]';
    if (token.startsWith('(')) return '(';
    if (token.startsWith('[')) return bracket(token.slice(1, -1));
    return isClass(token) ? bracket(token) : (BOUNDARIES.get(token) ?? character(token));
  });
  return pattern.multiline ? `(?w)${source}` : source;
}

function isClass(token: string | undefined): boolean {
  return token !== undefined && CLASSES.has(token.toLowerCase());
}

function character(token: string): string {
  if (/^\\[pPk]$/.test(token)) throw new UnsupportedError(`${token} in a regular expression`, 'PostgreSQL');
  if (/^\\(?:u\{|x.)/.test(token)) return `\\U${token.slice(2).replace(/[{}]/g, '').padStart(8, '0')}`;
  if (/^\\u.{4}\\u/.test(token)) return JSON.parse(`"${token}"`) as string;
  // These letters mean themselves in JavaScript.
  return /^\\[aABemMUyYZ]$/.test(token) ? token.slice(1) : token;
}

/** What stands between square brackets. A negated class such as \W cannot, so it becomes an alternative. */
function bracket(content: string): string {
  const negated = content.startsWith('^');
  const members = content.slice(negated ? 1 : 0).match(MEMBER) ?? [];
  const choices: string[] = [];
  let listed = '';
  members.forEach((member, index) => {
    const besideClass = isClass(members[index - 1]) || isClass(members[index + 1]);
    if (CLASSES.has(member)) listed += CLASSES.get(member)!;
    else if (isClass(member)) choices.push(`[^${CLASSES.get(member.toLowerCase())!}]`);
    else if (member === '[' || member === '^' || (member === '-' && besideClass)) listed += `\\${member}`;
    else listed += character(member);
  });
  if (choices.length === 0) return listed ? `[${negated ? '^' : ''}${listed}]` : negated ? '.' : '(?:(?!))';
  if (listed) choices.push(`[${listed}]`);
  return negated ? `(?:(?!${choices.join('|')}).)` : `(?:${choices.join('|')})`;
}
