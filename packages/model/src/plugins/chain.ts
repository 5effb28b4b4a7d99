import type { ModelPluginParts } from './types.js';

type Around = 'instantiate' | 'find' | 'create' | 'update' | 'save' | 'destroy' | 'send' | 'sendMany';
type Hook<In, Out> = (input: In, next: (input: In) => Out, context: unknown) => Out;

/** Runs one kind of hook of every plugin, each around the next, and `last` inside them all. */
export function throughHooks<In, Out>(
  plugins: readonly ModelPluginParts[],
  kind: Around,
  input: In,
  last: (input: In) => Out,
  context?: unknown,
  start = 0,
): Out {
  for (let i = start; i < plugins.length; i++) {
    const hook = plugins[i]![kind] as unknown as Hook<In, Out> | undefined;
    if (!hook) continue;
    const next = (changed: In): Out => throughHooks(plugins, kind, changed, last, context, i + 1);
    return hook.call(plugins[i], input, next, context);
  }
  return last(input);
}
