// Loaded before a page, in its process. It tells the checker, on descriptor 3, how each claim came out.
import { writeSync } from 'node:fs';
import { inspect, isDeepStrictEqual } from 'node:util';

const show = (value: unknown): string =>
  inspect(value, { depth: 8, breakLength: 110, maxStringLength: null });

Object.assign(globalThis, {
  __claim(line: number, actual: unknown, claimed: unknown): void {
    const wrong = isDeepStrictEqual(actual, claimed)
      ? undefined
      : `The page claims\n${show(claimed)}\nbut the result is\n${show(actual)}`;
    writeSync(3, `${JSON.stringify({ line, wrong })}\n`);
  },
});
