import { UsageError } from './errors.js';
import { isBytes, isDate, isPromise } from './values/realms.js';

/** Names the kind of a value for an error message, without showing the value. */
export function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (Array.isArray(value)) return 'an array';
  if (typeof value === 'number' && !Number.isFinite(value)) return String(value);
  if (typeof value !== 'object') return `a ${typeof value}`;
  if (isDate(value)) return Number.isNaN(value.getTime()) ? 'an invalid Date' : 'a Date';
  if (isPromise(value)) return 'a Promise (is an await missing?)';
  if (isBytes(value)) return 'bytes';
  return 'an object';
}

/** Gives ` Did you mean "x"?` for the candidate closest to a mistyped name, or an empty string. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  let best: string | undefined;
  let bestDistance = Math.min(3, Math.floor(name.length / 3) + 1) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - name.length) > 8) continue;
    const distance = editDistance(simplify(name), simplify(candidate));
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best === undefined ? '' : ` Did you mean "${best}"?`;
}

/** Throws if an options object has a key that the call does not know, so that a typo is never ignored. */
export function checkOptions(call: string, options: object | undefined, known: readonly string[]): void {
  if (options === undefined) return;
  if (options === null || typeof options !== 'object' || Array.isArray(options)) {
    throw new UsageError(`${call} takes an object of options, but got ${kindOf(options)}.`);
  }
  for (const key of Object.keys(options)) {
    if (known.includes(key)) continue;
    const advice = didYouMean(key, known) || ` Its options are: ${known.join(', ')}.`;
    throw new UsageError(`${call} has no option "${key}".${advice}`);
  }
}

/** Returns the value if it is one of the choices, and otherwise throws an error that lists them. */
export function checkChoice<T extends string>(what: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  throw new UsageError(`${what} must be one of ${choices.map((choice) => `'${choice}'`).join(', ')}.`);
}

/** Returns the value if it is a whole number of at least `least`, and otherwise throws. */
export function checkCount(what: string, value: unknown, least = 0): number {
  if (Number.isSafeInteger(value) && (value as number) >= least) return value as number;
  const got = typeof value === 'number' ? value : kindOf(value);
  throw new UsageError(`${what} must be a whole number, ${least} or more, but got ${got}.`);
}

function simplify(name: string): string {
  return name.toLowerCase().replaceAll('_', '');
}

function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      row.push(Math.min(row[j]! + 1, previous[j + 1]! + 1, previous[j]! + (a[i] === b[j] ? 0 : 1)));
    }
    previous = row;
  }
  return previous[b.length]!;
}
