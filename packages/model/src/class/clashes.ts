import type { Row } from '@relset/dataset';
import { UsageError } from '@relset/sql-ast';
import { type ColumnDefinition, shared } from '@relset/sql-ast/plugin';
import type { Info } from './recipe.js';

/** The error for a column whose property name is taken by `rival`. */
export function columnClash(table: string, column: ColumnDefinition, rival: string): UsageError {
  return new UsageError(
    `The column "${column.property}" of "${table}" clashes with ${rival}. Give the column another property ` +
      `name, and keep its name in the database with .named('${column.name}').`,
  );
}

interface Trial {
  readonly info: Info;
  /** Set once the root constructor has seen it. */
  instance?: Row | undefined;
}

/** The class under trial in `checkClass`. Its root constructor may be that of another copy of this package. */
const trials = shared<{ current?: Trial | undefined }>('relset.model.trials', () => ({}));

const MARKER = shared('relset.model.marker', () => Object.freeze({}));

/** Fills an instance with markers if it is the one under trial, and says whether it was. */
export function joinTrial(info: Info, instance: object): boolean {
  const trial = trials.current;
  if (trial?.info !== info || trial.instance) return false;
  trial.instance = instance as Row;
  for (const property of info.trackers.keys()) trial.instance[property] = MARKER;
  return true;
}

/** Fields show only on an instance, so one is made. */
function trialInstance(info: Info): Row | undefined {
  const outer = trials.current;
  const own: Trial = (trials.current = { info });
  try {
    new info.construct({});
  } catch {
    // A constructor may fail on the markers. The fields are set by then.
  } finally {
    trials.current = outer;
  }
  return own.instance;
}

/** Throws if a method, getter or field of the user's class has a column's name. */
export function checkClass(info: Info): void {
  const { definition, name, construct } = info;
  for (const column of definition.columns.values()) {
    if (column.property in construct.prototype) {
      throw columnClash(definition.name, column, `the member "${column.property}" of ${name}`);
    }
  }
  for (const [property, value] of Object.entries(trialInstance(info) ?? {})) {
    if (!definition.columns.has(property)) info.fields = [...info.fields, property];
    else if (value !== MARKER) {
      throw new UsageError(
        `The class field "${property}" of ${name} hides the column of that name, and would overwrite its value. ` +
          `Remove the field, or write "declare ${property}". A default belongs in the table's definition.`,
      );
    }
  }
}

/** What has this name on a class's instances, as a phrase for a message; or undefined if the name is free. */
export function holderOf(info: Info, name: string): string | undefined {
  if (info.definition.columns.has(name)) return `the column "${name}"`;
  if (info.fields.includes(name)) return `the class field "${name}"`;
  return name in info.construct.prototype || name === 'then' ? `the member "${name}"` : undefined;
}
