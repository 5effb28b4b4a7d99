import { dialectOf, queryOf, requestOf, type Viewpoint, viewpointOf } from '@relset/dataset/plugin';
import type { ModelInfo } from '@relset/model/plugin';
import { col, escapeLike, not, UsageError } from '@relset/sql-ast';
import { type ExpressionNode, logicNode, toCondition, tokenize, walk } from '@relset/sql-ast/plugin';

// The archive is another database, where no search path or policy of the model's applies. So `archive_server` says
// after the server's name whose row a copy is: `primary {"schema":"north"}`, or `primary {"facets":{"tenant":"7"}}`.

const LABEL = / \{"(schema|facets)":.*\}$/s;
const OF_A_FACET = ' {"facets":';

/** What a copy says of the viewpoint from which its row was destroyed. It is empty for the usual one. */
export function labelOf({ db, definition }: ModelInfo, { facets, searchPath }: Viewpoint): string {
  // A facet without settings acts through scopes, which `scopesOn` applies to the copies too.
  const own = [...facets].filter(
    ([, { value, settings }]) => value !== undefined && Object.keys(settings ?? {}).length > 0,
  );
  const [first] = definition.schema === undefined ? tokenize(searchPath ?? '', dialectOf(db)) : [];
  const schema = first?.value === 'public' || first?.value === '$user' ? undefined : first?.value;
  if (own.length === 0) return schema === undefined ? '' : ` ${JSON.stringify({ schema })}`;
  const values = own.map(([name, { value }]) => [name, String(value)]).sort();
  return ` ${JSON.stringify({ facets: Object.fromEntries(values), schema })}`;
}

/** The server and the label in a value of `archive_server`. */
export function splitLabel(stored: string): [server: string, label: string] {
  const at = LABEL.exec(stored)?.index ?? stored.length;
  return [stored.slice(0, at), stored.slice(at)];
}

/** The scopes that rewrites give the model's table now, and whether they need nothing but the columns of a row. */
export function scopesOn({ rows }: ModelInfo): { scopes: ExpressionNode[]; portable: boolean } {
  const { statement } = requestOf(rows, queryOf(rows));
  const from = statement.kind === 'select' ? statement.from : undefined;
  const scopes = from?.kind === 'table' ? from.scopes.map(({ condition }) => condition) : [];
  let portable = true;
  for (const scope of scopes)
    walk(scope, ({ kind }) => void (portable &&= !['table', 'column', 'raw', 'custom'].includes(kind)));
  return { scopes, portable };
}

/** The condition for the copies that whoever is looking may see. */
export function visibleCopies(model: ModelInfo): ExpressionNode {
  const viewpoint = viewpointOf(model.rows);
  const { scopes, portable } = scopesOn(model);
  const facets = [...viewpoint.facets.values()];
  const forPolicies = facets
    .flatMap(({ value, settings }) => (value === undefined ? Object.keys(settings ?? {}) : []))
    .find((name) => name.toLowerCase() === 'role' || name.includes('.'));
  if (forPolicies !== undefined || !portable) {
    const reason = portable
      ? `the policies that the setting "${forPolicies}" may drive`
      : "a plugin's scope that reads more than the row";
    throw new UsageError(
      `${model.name}.archived() reads another database, and cannot apply ${reason}. List the copies outside of that, with a filter of your own.`,
    );
  }
  const [label, server] = [labelOf(model, viewpoint), col<string>('archiveServer')];
  if (label !== '') scopes.push(toCondition(server.like(`%${escapeLike(label)}`)));
  else if (facets.every(({ value }) => value === undefined))
    scopes.push(toCondition(not(server.like(`%${OF_A_FACET}%`))));
  return logicNode('and', scopes);
}
