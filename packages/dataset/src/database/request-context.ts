/** Why a statement is sent. Whoever sends it says so, and execute hooks read it in `request.context`. */
export interface RequestContext {
  /** The caller wants what is stored now, as `reload` does, and nothing that a plugin has kept. */
  readonly current?: boolean | undefined;
  /** Tells the queries of one call apart, as the path of an eager load does. */
  readonly step?: string | undefined;
  /** A sentence on how to avoid sending this query for each row. */
  readonly advice?: string | undefined;
  /** The statement continues a call, as a later round of a cascade does, and is no call of the user's. */
  readonly followUp?: boolean | undefined;
}

/** The settings in which a dataset keeps its context. Released plugins set and read them by these symbols. */
export const CONTEXT_SETTINGS: ReadonlyMap<keyof RequestContext, symbol> = new Map(
  (['current', 'step', 'advice', 'followUp'] as const).map((name) => [name, Symbol.for(`relset.${name}`)]),
);

/** A context with what a dataset's settings add to it. */
export function contextIn(
  settings: ReadonlyMap<symbol, unknown>,
  context?: RequestContext,
): RequestContext | undefined {
  if (settings.size === 0) return context;
  for (const [name, key] of CONTEXT_SETTINGS)
    if (settings.has(key)) context = { ...context, [name]: settings.get(key) };
  return context;
}
