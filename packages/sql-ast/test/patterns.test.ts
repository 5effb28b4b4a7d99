import { escapeLike, t, table, value } from '@relset/sql-ast';
import { eachDatabase } from '@relset/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { filled, outcomes } from './items.js';

const words = table('words', { id: t.integer(), word: t.text() });
const WORDS = [
  '',
  'a',
  'A',
  'ab',
  'aB c',
  'a_b',
  'a%',
  '100%',
  'a\\b',
  'a*',
  'a?',
  '[a]',
  '^a',
  'a-z',
  'a.b',
  'a/b',
  'aa',
  'é',
  'É',
  '٣',
  '😀',
  'a\nb',
  'a\n',
  'a\u00a0b',
  'x{',
  'a{,2}',
  ':',
  'y',
];

const EXPRESSIONS = [
  /a/,
  /^a$/,
  /^a$/i,
  /^é$/i,
  /^b/m,
  /a$/m,
  /a.b/,
  /a.b/s,
  /^.$/u,
  /^\d+/,
  /^\D$/u,
  /^\w+$/,
  /\W/,
  /\bc/,
  /a\B/,
  /a\sb/,
  /^\S+$/,
  /[^a-z]/,
  /^[^a]$/u,
  /[\d%]$/,
  /^[\w]$/,
  /^[\W]$/u,
  /^[^\D]/,
  /a[\s]b/,
  /a[\S]b/,
  /[[]/,
  /[\]]/,
  /^[a\-z]+$/,
  /[[:]/,
  /[.]/,
  /a[^]b/,
  /a[\b]/,
  /\\/,
  /a\/b/,
  /\x41/,
  /\u00e9/,
  /\u{1f600}/u,
  /(a)\1/,
  /(?<first>a)b/,
  /a(?=b)/,
  /(?<!a)b/,
  /^(?:a|y)$/,
  /^a{2}$/,
  /^a+?$/,
  /a/g,
  /(?:)/,
  new RegExp('x{'),
  new RegExp('a{,2}'),
  new RegExp('\\y'),
  new RegExp('^[\\w-.]+$'),
  new RegExp('\\ud83d\\ude00'),
];

eachDatabase('patterns', (target) => {
  async function finder() {
    const db = await filled(
      target,
      words,
      WORDS.map((word, id) => ({ id, word })),
    );
    return (condition) => db.from(words).where(condition).order('id').pluck('word');
  }
  const { word } = words;

  test('a regular expression finds what it finds in JavaScript', async () => {
    const find = await finder();
    const [actual, expected] = [{}, {}];
    for (const expression of EXPRESSIONS) {
      actual[expression] = await find(word.matches(expression)).catch((error) => error.message);
      expected[expression] = WORDS.filter((text) => text.search(expression) >= 0);
    }
    expect(actual).toEqual(expected);
  });

  test('LIKE minds case, ILIKE does not, and both count whole characters', async () => {
    const [actual, expected] = await outcomes(
      [
        [() => word.like('a'), ['a']],
        [() => word.ilike('a'), ['a', 'A']],
        [() => word.ilike('é'), ['é', 'É']],
        [() => word.like('_'), ['a', 'A', 'é', 'É', '٣', '😀', ':', 'y']],
        [() => word.like('a\\_b'), ['a_b']],
        [() => word.like('%\\%'), ['a%', '100%']],
        [() => word.like('[a]'), ['[a]']],
        [() => word.like('a*'), ['a*']],
        [() => word.matches('^[aA].$'), ['ab', 'a%', 'a*', 'a?', 'aa', 'a\n']],
        [() => word.matches(/^.$/).eq(word.like('_')), WORDS],
        [() => value('a_b').like(word), ['a_b', 'a%']],
      ],
      await finder(),
    );
    expect(actual).toEqual(expected);
  });

  test('escaped text matches only itself', async () => {
    const find = await finder();
    for (const text of WORDS) expect(await find(word.like(escapeLike(text)))).toEqual([text]);
  });

  test('random LIKE patterns agree with an evaluator, as values and as expressions', async () => {
    const find = await finder();
    const TOKENS = {
      '%': '.*',
      _: '.',
      '\\%': '%',
      '\\_': '_',
      '\\\\': '\\\\',
      '\\a': 'a',
      a: 'a',
      B: 'B',
      b: 'b',
      '*': '\\*',
      '?': '\\?',
      '[': '\\[',
      ']': '\\]',
      '^': '\\^',
    };
    const token = fc.oneof(fc.constantFrom('%', '_', 'a'), fc.constantFrom(...Object.keys(TOKENS)));
    const property = fc.asyncProperty(fc.array(token, { maxLength: 4 }), async (tokens) => {
      const matching = (flags) =>
        WORDS.filter((text) => new RegExp(`^${tokens.map((x) => TOKENS[x]).join('')}$`, flags).test(text));
      const pattern = tokens.join('');
      expect(await find(word.like(pattern))).toEqual(matching('su'));
      expect(await find(word.like(value(pattern).concat('')))).toEqual(matching('su'));
      expect(await find(word.ilike(pattern))).toEqual(matching('sui'));
    });
    await fc.assert(property, { seed: 20310309, numRuns: 150 });
  });

  test('a pattern that cannot mean the same everywhere is refused', async () => {
    const find = await finder();
    await expect(find(word.matches(/a/y))).rejects.toThrow('flag y');
    await expect(find(word.like('zzz\\'))).rejects.toThrow('lone backslash');
    await expect(find(word.ilike('zzz\\'))).rejects.toThrow('lone backslash');
  });
});
