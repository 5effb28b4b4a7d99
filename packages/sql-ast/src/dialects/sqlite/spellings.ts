import { instantText, timeText } from '../../values/calendar.js';
import { formatDecimal } from '../../values/numbers.js';
import type { DriverValue, ValueType } from '../../values/value-type.js';
import type { Piece } from '../dialect.js';
import { usualInstant } from './stored-forms.js';

/** The least and the greatest of some stored values. */
export type Range<T = DriverValue> = readonly [T, T];

/**
 * One value can be stored in many spellings, such as `10:30`, `10:30:00` and `10:30:00.000`. They share a key,
 * which sorts as the values do. Since an index holds spellings and not keys, a filter first asks for the ranges in
 * which the spellings of its value lie, and then compares keys.
 */
export interface Spellings {
  /** The SQL for the key of a stored value. */
  key(stored: string): string;
  /** As `key`, but quicker, and exact only in comparison with the key of `value`. It uses `column` more than once. */
  keyNear?(column: string, value: () => string): string;
  keyOf(value: DriverValue): DriverValue;
  /** The ranges that hold each spelling of a value, in ascending order. For `ordering`, no lesser value lies above them. */
  ranges(value: DriverValue, ordering?: boolean): Range[];
  /** As `ranges`, for the value of an expression. */
  rangesOf?(other: Piece): Range<Piece>[];
  /** Whether the ranges hold nothing else, so that no key is needed. */
  readonly exact?: boolean | undefined;
}

/** Sorts after every character of a date or a time. */
const END = '~';
const DAY = 86_400_000;
const OFFSET = /:\d\d(\.\d+)? ?[+-](?!00:?(00)?$)\d\d:?(\d\d)?$/;

/** The start that all spellings share, since they differ in the zeros at their end. */
export function stem(text: string): string {
  return text.replace(/[0:. ]+$/, '');
}

function dayAround(key: string, days: number): string {
  const day = new Date(Date.parse(`${key.slice(0, 10)}T00:00Z`) + days * DAY).toISOString();
  return day[4] === '-' ? day.slice(0, 10) : days < 0 ? '' : END;
}

function instants(anyOffset: boolean): Spellings {
  const keyOf = (value: DriverValue): string => usualInstant(instantText(value));
  return {
    key: (stored) => `relset_instant(${stored})`,
    // SQLite's own function is several times quicker, but ends at the second.
    keyNear: (column, value) =>
      `coalesce(nullif(datetime(${column}), substr(${value()}, 1, 19)), relset_instant(${column}))`,
    keyOf,
    ranges(value, ordering) {
      const key = keyOf(value);
      if (anyOffset || OFFSET.test(value as string)) return [[dayAround(key, -1), dayAround(key, 1) + END]];
      const second = key.slice(0, 19);
      // 10:30Z sorts after every second of its minute.
      const length = ordering || second.endsWith(':00') ? 16 : 19;
      return [second, second.replace(' ', 'T')].map((text) => [stem(text), text.slice(0, length) + END]);
    },
    rangesOf(other) {
      if (anyOffset)
        return [
          [() => `date(${other()}, '-1 day')`, () => `coalesce(date(${other()}, '+1 day'), '') || '${END}'`],
        ];
      return [' ', 'T'].map((sign) => {
        const second = (): string => `strftime('%Y-%m-%d${sign}%H:%M:%S', ${other()})`;
        return [
          () => `rtrim(${second()}, '0: ')`,
          () => `${sign === 'T' ? `substr(${second()}, 1, 16)` : second()} || '${END}'`,
        ];
      });
    },
  };
}

const INSTANTS = instants(false);
const OFFSET_INSTANTS = instants(true);

const DATES: Spellings = {
  key: (stored) => `relset_date(${stored})`,
  keyNear: (column) => `coalesce(date(${column}), relset_date(${column}))`,
  keyOf: (value) => value,
  ranges: (value) => [[value, value + END]],
  rangesOf: (other) => [[() => `substr(${other()}, 1, 10)`, () => `substr(${other()}, 1, 10) || '${END}'`]],
};

function times(prefix: string): Spellings {
  return {
    key: (stored) => `relset_time(${stored}${prefix && ", 'dummy-date'"})`,
    keyOf: (value) => timeText((value as string).slice(prefix.length)),
    ranges: (value) => [[stem(value as string), (value as string).slice(0, prefix.length + 8) + END]],
    rangesOf: (other) => [
      [() => `rtrim(${other()}, '0:. ')`, () => `substr(${other()}, 1, ${prefix.length + 5}) || '${END}'`],
    ],
  };
}

const TIMES = times('');
const DATED_TIMES = times('2000-01-01 ');

/** A double that another program computed has more digits than the scale, to which it is rounded when it is read. */
function decimals(scale: number): Spellings {
  return {
    key: (stored) => `relset_convert(${stored}, 'decimal', '{"family":"decimal","scale":${scale}}')`,
    keyOf: (value) => value,
    exact: true,
    ranges(value) {
      const units = BigInt(formatDecimal(String(value), scale)!.replace('.', ''));
      // A value is read to 15 digits, and a half then rounds away from zero.
      const [low, high] = [-5n, 5n].map((half) => Number(`${units * 10n + half}e-${scale + 1}`));
      const inward = (bound: number): number =>
        bound - (Math.sign(bound) * 10 ** (Math.floor(Math.log10(Math.abs(bound))) - 14)) / 2;
      return [[inward(low!), inward(high!)]];
    },
  };
}

/** The spellings of a type that has more than one. With `values`, only where all of those can be found by ranges. */
export function spellingsOf(
  type: ValueType | undefined,
  values?: readonly DriverValue[],
): Spellings | undefined {
  if (type?.storedAs?.startsWith('epoch')) return undefined;
  switch (type?.family) {
    case 'timestamp':
      return type.storedAs === 'iso-offset' ? OFFSET_INSTANTS : INSTANTS;
    case 'date':
      return DATES;
    case 'time':
      return type.storedAs ? DATED_TIMES : TIMES;
    case 'decimal': {
      const { scale } = type;
      // Only a column has a precision or is nullable. A computed decimal is already rounded.
      if (!scale || type.nullable === undefined) return undefined;
      const onScale = (value: DriverValue): boolean =>
        Math.abs(Number(value)) < 10 ** (13 - scale) && Number(formatDecimal(String(value), scale)) === value;
      return values?.every(onScale) ? decimals(scale) : undefined;
    }
    default:
      return undefined;
  }
}
