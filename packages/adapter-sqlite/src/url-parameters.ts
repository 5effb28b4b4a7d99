import { UsageError } from '@relset/sql-ast';

/** How the parameters of a `file:` URL want the database opened. */
export interface OpenMode {
  readonly inMemory: boolean;
  readonly readOnly: boolean;
  readonly mustExist: boolean;
}

const MODES = ['ro', 'rw', 'rwc', 'memory'];
const READ_ONLY = ['immutable', 'readonly', 'queryonly'];
const OFF = /^(false|off|no|0)$/i;

/** Another file system, encryption, or another database. All other parameters only tune a driver or a pool. */
const REFUSED =
  /^(vfs|(pragma|hex|text|encryption)?key|password|cipher|attach|db(name)?|database|host|syncurl)$/;
const SCHEMA = /^((current|default)?schema|searchpath)$/;

/** Reads the parameters that change where data goes, and refuses those that cannot be honoured. */
export function openModeOf(parameters: URLSearchParams): OpenMode {
  const modes = new Set<string>();
  for (const [name, given] of parameters) {
    // Some drivers take any pragma as _pragma=name(value).
    const [word = '', value = ''] = name === '_pragma' ? given.split(/[(=)]/) : [name, given];
    const key = word.toLowerCase().replace(/[-_ ]/g, '');
    if (key === 'mode') modes.add(value);
    else if (READ_ONLY.includes(key) && !OFF.test(value)) modes.add('ro');
    else if (REFUSED.test(key) || (SCHEMA.test(key) && value !== 'main'))
      throw new UsageError(
        `The parameter "${word}" of the database URL is not supported on SQLite. Take it out.`,
      );
  }
  const [mode = 'rwc'] = modes;
  if (modes.size > 1 || !MODES.includes(mode))
    throw new UsageError(`The parameter "mode" of the database URL must be just one of ${MODES.join(', ')}.`);
  return { inMemory: mode === 'memory', readOnly: mode === 'ro', mustExist: mode === 'rw' };
}
