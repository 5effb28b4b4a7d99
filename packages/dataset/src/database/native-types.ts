import { compile, type ValueType } from '@relset/sql-ast/plugin';
import type { Result } from '../adapter/contract.js';
import type { Request } from '../plugins/types.js';
import { knownTypes, reportedTypes } from './catalogue.js';
import type { Core } from './core.js';
import { dispatch } from './dispatch.js';
import { doubtsOf } from './doubts.js';

type Types = ReadonlyMap<string, ValueType>;

/**
 * As `dispatch`. Where the SQL depends on a column's `nativeType`, the catalogue is asked first, and the statement is
 * compiled again if a column has one. It waits only for an answer that is not remembered.
 */
export function dispatchForNativeTypes(core: Core, request: Request): Promise<Result> {
  const doubts = doubtsOf(request);
  if (!doubts) return dispatch(core, request);
  const { settings, server, signal, timeout } = request;
  const state = { host: { core }, settings, server, signal, timeout };
  const known = new Map(doubts.map(({ table }) => [table, knownTypes(state, table)]));
  const send = (): Promise<Result> => {
    if (!doubts.some(({ table, name }) => typeIn(known.get(table), name)?.nativeType))
      return dispatch(core, request);
    const { text, values } = compile(request.statement, core.dialect, {
      emptyListNulls: core.emptyListNulls,
      reportedType: ({ table, name }) => typeIn(known.get(table), name),
    });
    return dispatch(core, { ...request, text, values });
  };
  const ask = async (): Promise<void> => {
    for (const [table, types] of known)
      if (!types) known.set(table, await reportedTypes(state, table, request));
  };
  return [...known.values()].includes(undefined) ? ask().then(send) : send();
}

function typeIn(types: Types | undefined, name: string): ValueType | undefined {
  const folded = name.toLowerCase();
  return types?.get(name) ?? [...(types ?? [])].find(([own]) => own.toLowerCase() === folded)?.[1];
}
