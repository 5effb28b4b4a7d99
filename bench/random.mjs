/** Numbers and words that depend only on the seed. */
export function generator(state) {
  const below = (n) => (
    (state = (Math.imul(state, 1664525) + 1013904223) >>> 0),
    Math.floor((state / 2 ** 32) * n)
  );
  const WORDS = 'night river stone light blue song road fire rain heart São café'.split(' ');
  return { below, words: (n) => Array.from({ length: n }, () => WORDS[below(WORDS.length)]).join(' ') };
}

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index + 1));
