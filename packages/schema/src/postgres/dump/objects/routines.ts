import {
  FIRST_USER_OID,
  functionOption,
  idOf,
  newName,
  type ObjectQuery,
  operatorOption,
  statements,
} from './query.js';

/** What the server may do with a routine's body while it creates something else. */
export interface RoutineDetail {
  /** It reads a body in SQL, and runs an immutable one, to plan an index or a generated column. */
  readonly planned: boolean;
  readonly searchPath: string | null;
}

function modify(option: string, code: string): string {
  return `'${option} = ' || case ${code} when 'r' then 'read_only' when 's' then 'shareable' else 'read_write' end`;
}

/** The options of an aggregate's ordinary mode, or with the prefix `m` of its moving one. */
function mode(m: '' | 'm'): string {
  return `case when a.agg${m}transfn <> 0 then concat_ws(', ', ${functionOption(`${m}sfunc`, `a.agg${m}transfn`)},
    '${m}stype = ' || format_type(a.agg${m}transtype, null), '${m}sspace = ' || nullif(a.agg${m}transspace, 0),
    '${m}initcond = ' || quote_literal(a.agg${m}initval), ${functionOption(`${m}finalfunc`, `a.agg${m}finalfn`)},
    case when a.agg${m}finalextra then '${m}finalfunc_extra' end,
    case when a.agg${m}finalmodify <> case a.aggkind when 'n' then 'r' else 'w' end::"char"
      then ${modify(`${m}finalfunc_modify`, `a.agg${m}finalmodify`)} end) end`;
}

const AGGREGATE = `format('create aggregate %s(%s) (%s)', ${newName('o.pronamespace', 'o.proname')},
  coalesce(nullif(pg_get_function_arguments(o.oid), ''), '*'),
  concat_ws(', ', ${mode('')}, ${mode('m')}, ${functionOption('minvfunc', 'a.aggminvtransfn')},
    ${functionOption('combinefunc', 'a.aggcombinefn')}, ${functionOption('serialfunc', 'a.aggserialfn')},
    ${functionOption('deserialfunc', 'a.aggdeserialfn')}, ${operatorOption('sortop', 'a.aggsortop')},
    case o.proparallel when 's' then 'parallel = safe' when 'r' then 'parallel = restricted' end,
    case when a.aggkind = 'h' then 'hypothetical' end))`;

/** A range type makes its own constructors and its cast. */
function unlessImplied(catalogue: string): string {
  return `o.oid >= ${FIRST_USER_OID} and not exists (select from pg_depend
    where classid = '${catalogue}'::regclass and objid = o.oid and deptype = 'i')`;
}

/** The name of the routine `o` for DROP, COMMENT and GRANT. Procedures may differ only in the modes of their arguments. */
export const ROUTINE_TARGET = `case o.prokind
  when 'p' then format('procedure %s(%s)', ${newName('o.pronamespace', 'o.proname')}, pg_get_function_identity_arguments(o.oid))
  when 'a' then 'routine ' || o.oid::regprocedure else 'function ' || o.oid::regprocedure end`;

export const ROUTINES: ObjectQuery = {
  catalogue: 'pg_proc',
  joins: 'join pg_language l on l.oid = o.prolang left join pg_aggregate a on a.aggfnoid = o.oid',
  where: unlessImplied('pg_proc'),
  kind: `case o.prokind when 'p' then 'procedure' when 'a' then 'aggregate' else 'function' end`,
  name: 'o.proname',
  namespace: 'o.pronamespace',
  role: 'o.proowner',
  target: ROUTINE_TARGET,
  create: statements(
    `case when o.prokind = 'a' then ${AGGREGATE} else rtrim(pg_get_functiondef(o.oid), chr(10)) end`,
  ),
  body: `case when l.lanname not in ('c', 'internal') then o.prosrc end`,
  detail: `json_build_object('planned', l.lanname = 'sql' or o.provolatile = 'i',
    'searchPath', (select option_value from pg_options_to_table(o.proconfig) where option_name = 'search_path'))`,
};

export const OPERATORS: ObjectQuery = {
  catalogue: 'pg_operator',
  // One without a function only holds the place of another's commutator or negator.
  where: `o.oid >= ${FIRST_USER_OID} and o.oprcode <> 0`,
  kind: `'operator'`,
  name: 'o.oprname',
  namespace: 'o.oprnamespace',
  role: 'o.oprowner',
  target: `'operator ' || o.oid::regoperator`,
  create: statements(`format('create operator %s (%s)', ${newName('o.oprnamespace', 'o.oprname', 'text')},
    concat_ws(', ', ${functionOption('function', 'o.oprcode')},
      'leftarg = ' || format_type(nullif(o.oprleft, 0), null), 'rightarg = ' || format_type(o.oprright, null),
      ${operatorOption('commutator', 'o.oprcom')}, ${operatorOption('negator', 'o.oprnegate')},
      ${functionOption('restrict', 'o.oprrest')}, ${functionOption('join', 'o.oprjoin')},
      case when o.oprcanhash then 'hashes' end, case when o.oprcanmerge then 'merges' end))`),
};

const CAST = `format('(%s as %s)', format_type(o.castsource, null), format_type(o.casttarget, null))`;

export const CASTS: ObjectQuery = {
  catalogue: 'pg_cast',
  where: unlessImplied('pg_cast'),
  kind: `'cast'`,
  name: CAST,
  target: `'cast ' || ${CAST}`,
  // An expression that uses a cast records no dependency on it, so it goes wherever its type goes.
  whole: idOf(
    'pg_type',
    `case when o.casttarget >= ${FIRST_USER_OID} then o.casttarget else o.castsource end`,
  ),
  create: statements(`concat('create cast ', ${CAST},
    case o.castmethod when 'b' then ' without function' when 'i' then ' with inout'
      else ' with function ' || o.castfunc::regprocedure end,
    case o.castcontext when 'a' then ' as assignment' when 'i' then ' as implicit' end)`),
};
