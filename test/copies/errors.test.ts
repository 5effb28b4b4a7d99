import { expect, test } from 'vitest';
import { bundle, entryPoints, load, sandbox } from './bundle.js';

const minified = await bundle({ minify: true });
const [plain, small, foreign] = [
  load(await bundle({ minify: false })),
  load(minified),
  load(minified, sandbox()),
];

const classes = entryPoints.flatMap((entry) =>
  Object.entries(plain.entries[entry])
    .filter(([, value]) => value?.prototype instanceof Error)
    .map(([name]) => ({ entry, name })),
);
const classOf = (copy, { entry, name }) => copy.entries[entry][name];
// Empty lists do as the arguments of every constructor.
const errorOf = (copy, which) => new (classOf(copy, which))([], []);

test('the search finds the error classes of all packages', () => {
  expect(classes.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['UsageError', 'Rollback', 'StaleRow', 'MigrationError', 'DuplicateQueries']),
  );
});

test.each(classes)('$name of $entry has its name and its place in the hierarchy in every copy', (which) => {
  const ancestors = classes.filter((other) =>
    Object.prototype.isPrototypeOf.call(classOf(plain, other).prototype, errorOf(plain, which)),
  );
  for (const maker of [plain, small, foreign]) {
    const error = errorOf(maker, which);
    expect([error.name, error.constructor.name]).toEqual([which.name, which.name]);
    for (const judge of [plain, small, foreign])
      expect(classes.filter((other) => error instanceof classOf(judge, other))).toEqual(ancestors);
  }
});

test.each(classes)("a user's subclass of $name matches only its own instances", (which) => {
  class Own extends classOf(small, which) {}
  class Sibling extends classOf(small, which) {}
  const own = new Own([], []);
  expect([own instanceof Own, own instanceof classOf(plain, which)]).toEqual([true, true]);
  for (const other of [errorOf(small, which), errorOf(plain, which), new Sibling([], [])])
    expect(other instanceof Own).toBe(false);
});

test('nothing else passes for an error class', () => {
  const named = Object.assign(new Error(), { name: 'NotFound' });
  for (const value of [null, undefined, 'NotFound', named, Object.create(null), small.NotFound.prototype])
    expect(value instanceof plain.NotFound).toBe(false);
});
