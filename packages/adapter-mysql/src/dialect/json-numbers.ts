import { Misfit } from '@relset/sql-ast/dialect';

/** Any reader gets a shorter number without an exponent right. */
const LONG_NUMBER = /\d[\d.]{15}|\d[eE]/;
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|(-?\d[\d.eE+-]*)/g;

/** So many digits always fit the 64 bits in which MySQL 8.4 gathers them. */
const HEAD = 18;
const MOST_ZEROS = 24;

/** JSON text whose numbers the server keeps exactly. It holds a 64-bit integer or a double, and would round any other. */
export function exactJson(text: string): string {
  if (!LONG_NUMBER.test(text)) return text;
  return text.replace(TOKEN, (token, digits?: string) => {
    if (digits === undefined || !LONG_NUMBER.test(digits)) return token;
    if (/^-?\d+$/.test(digits) && BigInt(digits) >= -(2n ** 63n) && BigInt(digits) < 2n ** 64n) return token;
    if (String(Number(digits)) === digits) return spelling(Number(digits));
    throw new Misfit('MySQL would round a number of this JSON, which fits neither 64 bits nor a double');
  });
}

/**
 * MySQL 8.4 reads a number of JSON by rounding its digits to a double and then scaling that, which often misses the
 * last bit. This finds digits that mean the same double, and that this way of reading gets right too.
 */
function spelling(value: number): string {
  const [sign, size] = [value < 0 ? '-' : '', Math.abs(value)];
  const [mantissa, exponent] = size.toExponential(HEAD - 1).split('e') as [string, string];
  const nearest = BigInt(mantissa.replace('.', ''));
  for (let zeros = 0; zeros <= MOST_ZEROS; zeros++) {
    const power = Number(exponent) - (HEAD - 1) - zeros;
    // The doubles are at least 11 and at most 222 units of the last digit apart.
    for (let step = 0n; step <= 112n; step = step > 0n ? -step : 4n - step) {
      const digits = `${nearest + step}${'0'.repeat(zeros)}`;
      if (scaled(gathered(digits, sign), power) === size && Number(`${digits}e${power}`) === size)
        return `${sign}${digits}e${power}`;
    }
  }
  return String(value);
}

/** Digits go into an integer while they fit one, and then into a double. */
function gathered(digits: string, sign: string): number {
  let length = Math.min(digits.length, 20);
  while (BigInt(digits.slice(0, length)) > (sign ? 2n ** 63n : 2n ** 64n - 1n)) length--;
  let number = Number(digits.slice(0, length));
  for (const digit of digits.slice(length)) number = number * 10 + Number(digit);
  return number;
}

function scaled(number: number, power: number): number {
  if (power < -308) return scaled(number / 1e308, power + 308);
  return power >= 0 ? number * Number(`1e${power}`) : number / Number(`1e${-power}`);
}
