import { formatDecimal, storable, valueTypes } from '@relset/sql-ast/plugin';
import { expected, Refusal } from '../refusal.js';
import { type Field, type Place, stored, TextForm, tightest } from './field.js';

const WHOLE = new TextForm('an integer of at most 64 bits', String.raw`-?\d{1,19}`);
const UNSIGNED = new TextForm('an integer of at most 64 bits', String.raw`\d{1,20}`);
/** What `<input type="number">` sends. `Number` would also take blanks and hexadecimal. */
const FORM_NUMBER = /^-?(\d+(\.\d+)?|\.\d+)(e[+-]?\d{1,3})?$/i;
const SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const LARGEST_SINGLE = 3.4028234663852886e38;
/** The digits on each side of a decimal's point, where its type sets no limit. A double has room for these. */
const MOST_DIGITS = 300;

function numberFromForm(text: string): unknown {
  return FORM_NUMBER.test(text) ? Number(text) : text;
}

/** Integers and bigints. */
export function wholeField(place: Place): Field {
  const big = place.type.family === 'bigint';
  const bits = BigInt(tightest(place, 'bits') ?? 64);
  const unsigned = place.dialects.map((dialect) => dialect.limitsOf?.(place.type).unsigned === true);
  const lowest = unsigned.includes(true) ? 0n : -(2n ** (bits - 1n));
  const highest = 2n ** (unsigned.includes(false) ? bits - 1n : bits) - 1n;
  const [minimum, maximum] = [
    Number(lowest < -SAFE ? -SAFE : lowest),
    Number(highest > SAFE ? SAFE : highest),
  ];
  const [least, greatest] = big ? [lowest, highest] : [minimum, maximum];
  const digits = highest >= 10n ** 19n ? UNSIGNED : WHOLE;
  const inRange = (whole: number | bigint): unknown =>
    whole < least || whole > greatest
      ? new Refusal(`Expected an integer from ${least} to ${greatest}.`)
      : whole;
  return {
    read(value) {
      if (big && typeof value === 'string') return digits.refusalOf(value) ?? read(value);
      if (big && typeof value === 'bigint') return read(value);
      if (typeof value !== 'number') return expected('an integer', value);
      if (!Number.isInteger(value) || Number.isSafeInteger(value)) return read(value + 0);
      return big ? new Refusal('A number past 2^53 is not exact. Send its digits as text.') : inRange(value);
    },
    spellings({ side }) {
      const number = { type: 'integer', minimum, maximum };
      if (!big) return [number];
      return side === 'input' ? [digits.schema, number] : [digits.schema];
    },
    fromForm: (text) => (big ? text : numberFromForm(text)),
  };

  function read(value: unknown): unknown {
    return stored(place, value, inRange);
  }
}

export function realField(place: Place): Field {
  const single = tightest(place, 'bits') === 32;
  return {
    read(value) {
      if (typeof value !== 'number' || !Number.isFinite(value)) return expected('a number', value);
      if (single && (Math.abs(value) > LARGEST_SINGLE || (value !== 0 && Math.fround(value) === 0)))
        return new Refusal('The number is outside the range of single precision.');
      // Adding zero turns -0, which not every database keeps, into 0.
      return stored(place, value + 0);
    },
    spellings: () => [
      { type: 'number', ...(single && { minimum: -LARGEST_SINGLE, maximum: LARGEST_SINGLE }) },
    ],
    fromForm: numberFromForm,
  };
}

export function decimalField(place: Place): Field {
  const scale = place.type.scale ?? tightest(place, 'scale');
  const precision = place.type.precision ?? tightest(place, 'precision');
  const before = precision === undefined ? MOST_DIGITS : precision - (scale ?? 0);
  const form = new TextForm(
    `a decimal such as '0.5'${precision === undefined ? '' : `, with at most ${before} digits before its point`}`,
    String.raw`-?${before === 0 ? '0' : String.raw`\d{1,${before}}`}(\.\d{1,${Math.max(MOST_DIGITS, scale ?? 0)}})?`,
  );
  const keepsZeros = scale !== undefined || place.dialects.every(keepsFinalZeros);
  const bound = 10 ** Math.min(before, MOST_DIGITS);
  return {
    read(value) {
      const text = Number.isFinite(value) ? formatDecimal(String(value)) : value;
      const refusal = form.refusalOf(text);
      if (refusal) return refusal;
      const rounded = formatDecimal(text as string, scale)!;
      const plain = keepsZeros || !rounded.includes('.') ? rounded : rounded.replace(/\.?0+$/, '');
      // Rounding may have carried into one more digit.
      return form.refusalOf(plain) ?? stored(place, plain);
    },
    spellings: ({ side }) =>
      side === 'input' ? [form.schema, { type: 'number', minimum: -bound, maximum: bound }] : [form.schema],
    // The length is checked first, since the time to format grows faster than it.
    fromForm: (text) => (text.length <= MOST_DIGITS && FORM_NUMBER.test(text) ? formatDecimal(text) : text),
  };
}

/** A database that holds decimals as numbers forgets the zeros at their end. */
function keepsFinalZeros(dialect: Place['dialects'][number]): boolean {
  const result = storable(dialect, '1.0', valueTypes.decimal);
  return 'bound' in result && result.bound === '1.0';
}
