import type { DumpContext } from '../../part/dump-part.js';

/** A DO statement with these lines between BEGIN and END. */
export function block(lines: readonly string[]): string {
  const body = lines.join('\n');
  let tag = '$$';
  for (let n = 1; body.includes(tag); n++) tag = `$block${n}$`;
  return `do ${tag} begin\n${body}\n  end ${tag}`;
}

/** Roles belong to the server, so the one that a dump is migrated on may lack them. */
export function ifRolesExist(
  { text, quote }: DumpContext,
  roles: readonly string[],
  statements: readonly string[],
): string {
  const tests = roles.map((role) => `to_regrole(${text(quote(role))}) is not null`);
  return block([
    `    if ${tests.join(' and ')} then`,
    ...statements.map((each) => `      ${each};`),
    '    end if;',
  ]);
}

/** A query may fail on empty tables, as by dividing by a count. The view then says that it is not populated. */
export function refreshIfPossible(view: string): string {
  return block([`    refresh ${view};`, `  exception when others then raise warning '%', sqlerrm;`]);
}
