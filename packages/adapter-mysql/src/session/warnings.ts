import type { DriverError, Link } from './link.js';

/** With these warnings a read goes on with a guess, a NULL or a part of a value. Strict mode covers only writes. */
const WRONG_ANSWERS: Readonly<Record<number, string>> = {
  1235: 'ER_NOT_SUPPORTED_YET',
  1260: 'ER_CUT_VALUE_GROUP_CONCAT',
  1264: 'ER_WARN_DATA_OUT_OF_RANGE',
  1292: 'ER_TRUNCATED_WRONG_VALUE',
  1301: 'ER_WARN_ALLOWED_PACKET_OVERFLOWED',
  1365: 'ER_DIVISION_BY_ZERO',
  1366: 'ER_TRUNCATED_WRONG_VALUE_FOR_FIELD',
  1411: 'ER_WRONG_VALUE_FOR_TYPE',
  1441: 'ER_DATETIME_FUNCTION_OVERFLOW',
  3156: 'ER_INVALID_JSON_VALUE_FOR_CAST',
};

/** The first warning of the last statement that makes its rows wrong, as an error. */
export async function wrongAnswer(link: Link): Promise<DriverError | undefined> {
  const { rows, error } = await link.send('show warnings');
  const found = rows.find(
    ([level, errno]) => level === 'Warning' && Object.hasOwn(WRONG_ANSWERS, Number(errno)),
  );
  if (!found) return error ?? (rows.length === 0 ? await unlisted(link) : undefined);
  const errno = Number(found[1]);
  return Object.assign(new Error(String(found[2])), { errno, code: WRONG_ANSWERS[errno] });
}

/** Only a privileged user may change this setting, so a session cannot be given another. */
async function unlisted(link: Link): Promise<DriverError | undefined> {
  const { rows, error } = await link.send('select @@max_error_count');
  if (error || Number(rows[0]![0]) > 0) return error;
  const message =
    'The read had warnings, which max_error_count = 0 hides, so its rows may be wrong. Raise that setting';
  return Object.assign(new Error(message), { errno: 1105, code: 'ER_UNKNOWN_ERROR' });
}

const INCOMPLETE_ROLLBACK = 1196;

/** After a rollback. The caller needs the error that led to it, so this is only a warning of the process. */
export async function warnOfKeptWrites(link: Link): Promise<void> {
  const { rows } = await link.send('show warnings');
  if (rows.some(([, errno]) => errno === INCOMPLETE_ROLLBACK))
    process.emitWarning(
      'A write to a table without transactions, such as a MyISAM one, could not be rolled back.',
      'RelsetWarning',
    );
}
