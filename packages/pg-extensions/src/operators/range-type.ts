import { textDecoder } from '@relset/adapter-pg/plugin';
import { type ColumnType, type DriverValue, t, ValueError } from '@relset/sql-ast';
import {
  checkChoice,
  encode,
  formatDecimal,
  isPlainObject,
  kindOf,
  postgresDialect,
  specOf,
  type ValueType,
} from '@relset/sql-ast/plugin';

/** Which ends belong to a range: a bracket includes its end, and a parenthesis does not. */
export type RangeBounds = '[)' | '[]' | '(]' | '()';

/** A range of values. An end that is null is open. `bounds` is `'[)'` where it is left out, and is always read back. */
export type Range<V> = { lower: V | null; upper: V | null; bounds?: RangeBounds | undefined } | 'empty';

/** The built-in range types, with the values of their ends. */
export interface RangeElements {
  int4range: number;
  int8range: bigint;
  numrange: string;
  daterange: string;
  tsrange: Date;
  tstzrange: Date;
}

const ELEMENTS: Readonly<Record<keyof RangeElements, () => ColumnType<unknown, boolean>>> = {
  int4range: () => t.integer(),
  int8range: () => t.bigint(),
  numrange: () => t.decimal(),
  daterange: () => t.date(),
  tsrange: () => t.timestamp({ zone: false }),
  tstzrange: () => t.timestamp(),
};

// The ends of the built-in ranges hold no comma, quote or backslash.
const RANGE = /^([[(])"?([^",]*)"?,"?([^",]*?)"?([\])])$/;

/** The type of the ends of a built-in range type. */
export function elementOf(range: ValueType | undefined): ValueType | undefined {
  const name = range?.sqlType;
  return typeof name === 'string' && Object.hasOwn(ELEMENTS, name)
    ? specOf(ELEMENTS[name as keyof RangeElements]())
    : undefined;
}

export function isRange(value: unknown): boolean {
  return value === 'empty' || isPlainObject(value);
}

/** Refuses the ends that the server would refuse. */
function checkEnds(ends: readonly DriverValue[], element: ValueType): void {
  const { bits } = postgresDialect.limitsOf!(element);
  const [lower, upper] = ends.map((end) => (end === null ? undefined : positionOf(String(end), element)));
  if (bits && [lower, upper].some((end) => end !== undefined && BigInt.asIntN(bits, end) !== end))
    throw new ValueError(`An end of the range does not fit in ${bits} bits.`);
  if (lower !== undefined && upper !== undefined && lower > upper)
    throw new ValueError('The lower end of a range is above its upper end.');
}

/** A number that sorts as an end does, or undefined where that is left to the server, as for infinity. */
function positionOf(end: string, { family }: ValueType): bigint | undefined {
  if (family === 'date' || family === 'timestamp') {
    const time = /^\d{4}-[\d-]+(T.*Z)?$/.test(end) ? Date.parse(end) : NaN;
    return Number.isNaN(time) ? undefined : BigInt(time);
  }
  const digits = formatDecimal(end, family === 'decimal' ? 30 : 0);
  return digits === undefined ? undefined : BigInt(digits.replace('.', ''));
}

/** The text of a range. Without a type for its ends, their values decide. */
export function rangeText(range: unknown, element: ValueType | undefined): string {
  if (range === 'empty') return range;
  if (
    !isPlainObject(range) ||
    Object.keys(range).some((key) => !['lower', 'upper', 'bounds'].includes(key))
  ) {
    throw new ValueError(
      `A range is { lower, upper, bounds } or 'empty', but got ${kindOf(range)} that is neither.`,
    );
  }
  const [open, close] = checkChoice('The bounds of a range', range.bounds ?? '[)', ['[)', '[]', '(]', '()']);
  const ends = (['lower', 'upper'] as const).map((end) =>
    encode(postgresDialect, range[end], element, 'compare', end),
  );
  if (element) checkEnds(ends, element);
  const [lower, upper] = ends.map((end) =>
    end === null ? '' : `"${String(end).replace(/["\\]/g, '\\$&')}"`,
  );
  return `${open}${lower},${upper}${close}`;
}

/**
 * The column type of a built-in range. Its ends are read and written as columns of their type are.
 *
 * @example table('bookings', { during: rangeType('tstzrange') })
 */
export function rangeType<Name extends keyof RangeElements>(
  name: Name,
): ColumnType<Range<RangeElements[Name]>> {
  const element = elementOf({
    family: 'custom',
    sqlType: checkChoice('The range type', name, Object.keys(ELEMENTS)),
  });
  const decode = textDecoder(element, name);
  const end = (text: string): never => (text === '' ? null : decode ? decode(text) : text) as never;
  return t.custom<Range<RangeElements[Name]>>(name, {
    encode: (range) => rangeText(range, element),
    decode(stored) {
      if (stored === 'empty') return stored;
      const [, open, lower, upper, close] = RANGE.exec(stored as string) ?? [];
      if (!open) throw new ValueError(`Cannot read a value as ${name}. Check the column's type.`);
      return { lower: end(lower!), upper: end(upper!), bounds: `${open}${close}` as RangeBounds };
    },
  });
}
