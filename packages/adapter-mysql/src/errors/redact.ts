import type { DriverValue } from '@relset/sql-ast';
import type { DriverError } from '../session/link.js';

const HIDDEN = '…';

/** These errors quote only names from the schema or the statement. */
const ONLY_NAMES = new Set([
  1044, 1048, 1049, 1050, 1051, 1052, 1054, 1055, 1060, 1061, 1072, 1091, 1140, 1142, 1143, 1146, 1235, 1263,
  1264, 1265, 1267, 1305, 1364, 1406, 1451, 1452, 3065, 3105, 3819,
]);

/** These quote a stored value, also for a statement that has none of its own. */
const STORED_VALUES = new Set([1062, 1292, 1366, 1411, 1586, 1761, 3140, 3141]);

const SYNTAX = 1064;
const SIGNAL = 1644;

/** What may follow the value that a message quotes. */
const PLACE = / (?:for (?:key|column) '[^']*'|in value for column '[^']*')(?: at row \d+)?\.?$/;

/** The server's message without the values that it quotes. It may cut a value short, so all between quotes goes. */
export function redacted({ errno = 0, message }: DriverError, values: readonly DriverValue[]): string {
  if (ONLY_NAMES.has(errno) || (values.length === 0 && !STORED_VALUES.has(errno))) return message;
  if (errno === SYNTAX) return message.replace(/ near '.*/s, '');
  if (errno === SIGNAL) return values.reduce(hide, message);
  const place = PLACE.exec(message)?.[0] ?? '';
  const rest = message.slice(0, message.length - place.length).replace(/(?<![a-z])['"].*/s, `'${HIDDEN}'`);
  return values.reduce(hide, rest) + place;
}

function hide(message: string, value: DriverValue): string {
  const text = typeof value === 'object' || typeof value === 'boolean' ? '' : String(value);
  if (text === '' || !message.includes(text)) return message;
  // Only whole words, or a bound 'e' would shred the message.
  const edge = text.length < 6 ? ['(?<!\\w)', '(?!\\w)'] : ['', ''];
  return message.replace(new RegExp(edge.join(text.replace(/[^\w\s]/g, '\\$&')), 'g'), HIDDEN);
}
