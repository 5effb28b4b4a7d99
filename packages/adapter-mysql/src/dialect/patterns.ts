import { UnsupportedError } from '@relset/sql-ast';
import { isRegExp, type PatternNode, type Renderer, valueTypes } from '@relset/sql-ast/plugin';
import { TEXT_COLLATION } from './types.js';

const PART = /\\(?:u\{[\da-f]+\}|p\{[^}]*\}|c[a-z]|[^])|\{\d+(?:,\d*)?\}|[^]/giu;
const WORD = '0-9A-Za-z_';
const LINE_ENDS = String.raw`\n\r\u2028\u2029`;
const ANYTHING = String.raw`\x{0}-\x{10ffff}`;

/** ICU's own classes take in all of Unicode, and JavaScript's do not. */
const CLASSES: Readonly<Record<string, string>> = {
  d: '0-9',
  w: WORD,
  s: String.raw`\t-\r\p{Zs}\u2028\u2029\ufeff`,
};

/** An explicit collation on the pattern overrules that of the column, which may ignore case and accents. */
export function pattern(renderer: Renderer, { operator, left, right, negated }: PatternNode): string {
  const not = negated ? 'not ' : '';
  const subject = renderer.operand(left);
  const value = right.kind === 'value' ? right.value : undefined;
  const given = isRegExp(value) ? renderer.bind(translate(value)) : renderer.operand(right, valueTypes.text);
  const exact = (text: string): string => `convert(${text} using utf8mb4) collate ${TEXT_COLLATION}`;
  if (operator === 'like') return `${subject} ${not}like ${exact(given)}`;
  if (operator === 'ilike') return `lower(${exact(subject)}) ${not}like lower(${exact(given)})`;
  return `${not}regexp_like(${exact(subject)}, ${given}, '${isRegExp(value) && value.ignoreCase ? 'i' : 'c'}n')`;
}

/** A JavaScript regular expression in the syntax of ICU. */
function translate({ source, flags, multiline, dotAll }: RegExp): string {
  if (flags.includes('v')) throw new UnsupportedError('the flag v of a regular expression', 'MySQL');
  const outside: Readonly<Record<string, string>> = {
    '.': dotAll ? '.' : `[^${LINE_ENDS}]`,
    // These are no part of a count, and so mean themselves.
    '{': '\\{',
    '}': '\\}',
    '^': multiline ? `(?<![^${LINE_ENDS}])` : '\\A',
    $: multiline ? `(?![^${LINE_ENDS}])` : '\\z',
    '\\b': `(?:(?<=[${WORD}])(?![${WORD}])|(?<![${WORD}])(?=[${WORD}]))`,
    '\\B': `(?:(?<=[${WORD}])(?=[${WORD}])|(?<![${WORD}])(?![${WORD}]))`,
  };
  let text = '';
  let members: string[] | undefined;
  for (const part of source.match(PART) ?? []) {
    if (members && part === ']') [text, members] = [text + bracket(members), undefined];
    else if (members) members.push(part);
    else if (part === '[') members = [];
    else text += outside[part] ?? escape(part);
  }
  return text;
}

function isClass(part: string | undefined): boolean {
  return /^\\[dws]$/i.test(part ?? '');
}

function escape(part: string): string {
  const letter = part[1] ?? '';
  if (isClass(part)) return `[${letter in CLASSES ? '' : '^'}${CLASSES[letter.toLowerCase()]}]`;
  if (part.startsWith('\\u{')) return `\\x${part.slice(2)}`;
  if (part === '\\v' || part === '\\0') return letter === 'v' ? '\\x0b' : '\\x00';
  // These letters mean themselves in JavaScript.
  return /^\\[aAeEGhHNQRUVXzZ]$/.test(part) ? letter : part;
}

/** In ICU a set can hold sets and operators on them, so more characters need an escape. */
function bracket(all: readonly string[]): string {
  const negated = all[0] === '^';
  const members = all.slice(negated ? 1 : 0);
  if (members.length === 0) return `[${negated ? '' : '^'}${ANYTHING}]`;
  const written = members.map((part, at) => {
    const isRange =
      at > 0 && at < members.length - 1 && !isClass(members[at - 1]) && !isClass(members[at + 1]);
    if ('[&:^${}'.includes(part) || (part === '-' && !isRange)) return `\\${part}`;
    return part === '\\b' ? '\\x08' : escape(part);
  });
  return `[${negated ? '^' : ''}${written.join('')}]`;
}
