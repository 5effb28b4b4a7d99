import { type Dialect, isBytes, storable, type ValueType } from '@relset/sql-ast/plugin';
import { Refusal } from '../refusal.js';
import { type Field, type Place, stored } from './field.js';

/** A type that only its codec and the database know. */
export function customField({ type, dialects: all }: Place): Field {
  const { sqlType } = type;
  const named = all.filter(({ name }) => typeof sqlType !== 'object' || sqlType[name] !== undefined);
  const dialects = named.length > 0 ? named : all;

  function read(value: unknown): unknown {
    const results = dialects.map((dialect) => throughCodec(dialect, type, value));
    return results.includes(undefined) ? undefined : results[0];
  }

  /** A value such as a URL, from the text that JSON has for it. */
  function revived(text: string): unknown {
    const value = attempt(() => type.decode!(text as never, dialects[0]!.name)) as
      { toJSON?(): unknown } | undefined;
    return typeof attempt(() => value?.toJSON?.()) === 'string' ? read(value) : undefined;
  }

  if (!type.decode) {
    return {
      read: (value) => stored({ type, dialects }, value),
      spellings: () => [{ type: 'string' }, { type: 'number' }, { type: 'boolean' }],
    };
  }
  return {
    read: (value) =>
      read(value) ??
      (typeof value === 'string' ? revived(value) : undefined) ??
      new Refusal("The value does not fit the column's type."),
    spellings: () => [{}],
  };
}

/**
 * What a codec reads back of a value, or undefined. A codec trusts its argument's type, and may write nonsense for
 * anything else. So it must be able to read what it wrote, and then write the same again.
 */
function throughCodec(dialect: Dialect, type: ValueType, value: unknown): unknown {
  const write = (given: unknown): unknown => {
    const result = storable(dialect, given, type);
    return 'value' in result ? result.value : undefined;
  };
  return attempt(() => {
    const written = write(value);
    if (written === undefined || written === null || Number.isNaN(written)) return undefined;
    // Databases return these in forms of their own, which only they can make.
    if (typeof written === 'boolean' || isBytes(written)) return value;
    const back = type.decode!(written as never, dialect.name);
    return write(back) === written ? back : undefined;
  });
}

/** A codec's error is dropped, since its message may hold the value. */
function attempt(work: () => unknown): unknown {
  try {
    return work();
  } catch {
    return undefined;
  }
}
