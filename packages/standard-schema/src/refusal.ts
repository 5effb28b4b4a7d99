import { kindOf } from '@relset/sql-ast/plugin';

export interface Issue {
  readonly message: string;
  readonly path: readonly (string | number)[];
}

/** A body with a fault in each of 100,000 items gets a short answer. */
const MOST_ISSUES = 100;

/** Stands in the place of a value that was refused. No message holds any part of the value. */
export class Refusal {
  readonly issues: Issue[] = [];

  constructor(message?: string) {
    if (message !== undefined) this.issues.push({ message, path: [] });
  }

  get full(): boolean {
    return this.issues.length >= MOST_ISSUES;
  }

  /** Takes over the issues of a member, if it was refused. */
  note(key: string | number, member: unknown): void {
    if (!(member instanceof Refusal)) return;
    for (const { message, path } of member.issues)
      if (!this.full) this.issues.push({ message, path: [key, ...path] });
  }

  /** The value, unless one of its members was refused. */
  or<T>(value: T): T | Refusal {
    return this.issues.length > 0 ? this : value;
  }
}

export function expected(what: string, value: unknown): Refusal {
  return new Refusal(`Expected ${what}, but got ${kindOf(value)}.`);
}
