import { keyOf } from '../../dump/context.js';
import { leftOutByKind } from '../../dump/warnings.js';
import type { TableInfo } from '../../introspection/types.js';
import type { DumpContext, DumpPlan, DumpScope } from '../../part/dump-part.js';
import { ifRolesExist, refreshIfPossible } from './blocks.js';
import { addComments } from './comments.js';
import { findDefinable } from './definable.js';
import { readGraph } from './graph.js';
import { isRelation, type SchemaObject } from './object.js';
import { order } from './order.js';
import { readPrivileges } from './privileges.js';
import { withSearchPath } from './search-path.js';
import { select, type Selection } from './selection.js';
import { stepsOf } from './steps.js';
import { omissions } from './warnings.js';

/** Plans a dump by the dependencies that the catalogue records. */
export async function planDump(dump: DumpContext, scope: DumpScope): Promise<DumpPlan> {
  const graph = await readGraph(dump.db);
  await addComments(dump, graph);
  const described = describedRelations(dump, graph.objects);
  const definable = findDefinable(dump, graph.objects, described);
  const definableKeys = new Set(graph.objects.filter(({ kind, inline }) => kind === 'foreign key' && inline));
  const { selection, ordered } = arrange(graph.objects, described, scope);
  const included = new Set(selection.included);
  const policyRoles = guardPolicies(dump, ordered);
  const { steps, numbering } = stepsOf(dump, { ordered, included, described, definable, definableKeys });
  const privileges = await readPrivileges(dump, graph, included);

  const builtIn = scope.tables || scope.schemas ? [] : privileges.builtIn;
  const roles = [...new Set([...privileges.roles, ...policyRoles])].sort();
  dump.warnings.push(
    ...omissions(dump, selection, described),
    ...leftOutByKind(builtIn.map((label) => ({ kind: 'privileges on a built-in object', label }))),
  );
  if (roles.length > 0) {
    dump.warnings.push(
      `Left out (role): ${roles.join(', ')}. Privileges and policies for a role are made only if the server has it.`,
    );
  }
  const populated = ordered.filter(({ kind, detail }) => kind === 'materialized view' && detail === true);
  return {
    steps: await withSearchPath(dump, ordered, [
      // A body may name what comes later.
      { up: ordered.some(({ body }) => body !== null) ? ['set local check_function_bodies = off'] : [] },
      ...steps,
      { up: [...populated.map(({ target }) => refreshIfPossible(target)), ...privileges.statements] },
    ]),
    numbering: (column) => numbering.get(column) ?? 'none',
  };
}

/** The relations of the schemas that are dumped, apart from the history. */
function describedRelations(
  dump: DumpContext,
  objects: readonly SchemaObject[],
): Map<SchemaObject, TableInfo> {
  const infos = new Map(dump.tables.map((info) => [keyOf(info), info]));
  const described = new Map<SchemaObject, TableInfo>();
  for (const object of objects.filter(isRelation)) {
    const info = infos.get(keyOf({ schema: object.schema!, name: object.name }));
    if (info) described.set(object, info);
  }
  return described;
}

/** Chooses and orders the objects. Those of a cycle that cannot be broken are left out like any unsupported one. */
function arrange(
  objects: readonly SchemaObject[],
  described: ReadonlyMap<SchemaObject, TableInfo>,
  scope: DumpScope,
): { selection: Selection; ordered: SchemaObject[] } {
  for (;;) {
    const selection = select(objects, described, scope);
    const result = order(selection.included);
    if (!result.cycle) return { selection, ordered: result.ordered };
    for (const object of result.cycle) Object.assign(object, { supported: false, circular: true });
  }
}

/** Makes each policy depend on its roles being there, and gives those roles. */
function guardPolicies(dump: DumpContext, objects: readonly SchemaObject[]): string[] {
  return objects.flatMap((object) => {
    const roles = object.kind === 'policy' ? (object.detail as string[]) : [];
    if (roles.length > 0)
      object.create = [ifRolesExist(dump, roles, [...object.create, ...object.settings.splice(0)])];
    return roles;
  });
}
