import { isDate } from '@relset/sql-ast/plugin';
import { type Field, type Place, stored, TextForm } from './field.js';

// The calendar has no year 0.
const DAY = String.raw`(?!0000)\d{4}-\d\d-\d\d`;
const MINUTE = String.raw`([01]\d|2[0-3]):[0-5]\d`;
const DATE = new TextForm("a date such as '2031-03-09'", DAY);
const TIME = new TextForm("a time such as '14:30:00'", String.raw`${MINUTE}(:[0-5]\d(\.\d{1,6})?)?`);
const INSTANT = new TextForm(
  "a date and time with its zone, such as '2031-03-09T14:30:00Z'",
  String.raw`${DAY}T${MINUTE}:[0-5]\d(\.\d{1,9})?(Z|[+-]${MINUTE})`,
);
/** What `<input type="datetime-local">` sends. */
const LOCAL = /^(\d{4}-\d\d-\d\dT\d\d:\d\d)(:[\d.]+)?$/;

export function dateField(place: Place): Field {
  return {
    read: (value) => DATE.refusalOf(value) ?? stored(place, value),
    spellings: () => [{ ...DATE.schema, format: 'date' }],
  };
}

export function timeField(place: Place): Field {
  return {
    read: (value) => TIME.refusalOf(value) ?? stored(place, value),
    // JSON Schema's format "time" demands a zone.
    spellings: () => [TIME.schema],
  };
}

export function timestampField(place: Place): Field {
  // Digits that the column lacks are cut here, since one database would round them and another keep them.
  const finish = (iso: string): unknown =>
    INSTANT.refusalOf(iso) ??
    (place.type.asString
      ? `${iso.slice(0, -1).padEnd(26, '0').slice(0, 26)}Z`
      : new Date(`${iso.slice(0, 23)}Z`));
  return {
    read: (value) => (isDate(value) ? undefined : INSTANT.refusalOf(value)) ?? stored(place, value, finish),
    spellings: () => [{ ...INSTANT.schema, format: 'date-time' }],
    fromForm: (text) => text.replace(LOCAL, (_, minute: string, seconds = ':00') => `${minute}${seconds}Z`),
  };
}
