import { expected, Misfit } from './misfit.js';

const WHOLE = /^-?\d+$/;
const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,4}))?$/i;
const SPECIAL = /^(NaN|-?Infinity)$/;

/** A 64-bit integer: a number where that is exact, and otherwise a bigint. With `unsigned` it may need the sign's bit. */
export function wholeNumber(value: unknown, unsigned = false): number | bigint {
  if (Number.isSafeInteger(value)) return value as number;
  if (typeof value === 'number' && Number.isFinite(value)) {
    throw new Misfit(
      Number.isInteger(value)
        ? 'a number past 2^53 is not exact; pass a bigint'
        : 'expected an integer, but got a number with a fraction',
    );
  }
  if (typeof value !== 'bigint' && !(typeof value === 'string' && WHOLE.test(value))) {
    throw expected('an integer', value);
  }
  const whole = BigInt(value);
  if (BigInt.asIntN(64, whole) !== whole && !(unsigned && BigInt.asUintN(64, whole) === whole))
    throw new Misfit('the integer does not fit in 64 bits');
  return Number.isSafeInteger(Number(whole)) ? Number(whole) : whole;
}

/** Checks a decimal and gives it as text. */
export function decimalText(value: unknown): string {
  if (typeof value === 'bigint' || Number.isFinite(value)) return String(value);
  if (typeof value !== 'string') throw expected("a decimal as text, such as '7.50'", value);
  if (!DECIMAL.test(value) && !SPECIAL.test(value)) throw new Misfit('the text is not a decimal number');
  return value;
}

/**
 * Writes a decimal without an exponent. With a scale it has exactly that many decimals, rounded half away
 * from zero as PostgreSQL does. Gives undefined for text that is no finite decimal.
 */
export function formatDecimal(text: string, scale?: number): string | undefined {
  const parts = DECIMAL.exec(text);
  if (!parts) return undefined;
  const [, sign, whole = '', fraction = '', exponent = '0'] = parts;
  const present = fraction.length - Number(exponent);
  const wanted = scale ?? Math.max(present, 0);
  let units = BigInt(whole + fraction);
  if (wanted >= present) units *= 10n ** BigInt(wanted - present);
  else units = (units / 10n ** BigInt(present - wanted - 1) + 5n) / 10n;
  const digits = units.toString().padStart(wanted + 1, '0');
  const point = digits.length - wanted;
  return `${sign === '-' && units > 0n ? '-' : ''}${digits.slice(0, point)}${wanted ? '.' : ''}${digits.slice(point)}`;
}
