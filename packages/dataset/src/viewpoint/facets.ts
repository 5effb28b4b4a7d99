import { shared } from '@relset/sql-ast/plugin';
import type { SessionSettings } from '../adapter/contract.js';

/** One plugin's part of a viewpoint, such as the tenant. */
export interface Facet {
  /** What the plugin reads back. Two values are the same if their text is. */
  readonly value?: string | number | bigint | boolean | null | undefined;
  /** Session settings that every statement runs with. No other user of the connection sees them. */
  readonly settings?: Readonly<Record<string, string>> | undefined;
}

/** A `local` facet belongs to a transaction, and `outsideTransaction` leaves it behind. */
export interface HeldFacet extends Facet {
  readonly local?: boolean | undefined;
}

export type Texts = ReadonlyMap<string, string>;

export const NO_TEXTS: Texts = shared('relset.noTexts', () => new Map());
export const SEARCH_PATH = 'search_path';

/** The facets that running code is inside of, the innermost last, and what follows from them. */
export class Facets {
  readonly settings: Texts;
  readonly traits: Texts;
  readonly key: string;

  constructor(
    readonly byName: ReadonlyMap<string, HeldFacet>,
    private readonly session: SessionSettings | undefined,
  ) {
    const [settings, traits] = [new Map<string, string>(), new Map<string, string>()];
    for (const [name, facet] of byName) {
      if (facet.value !== undefined)
        traits.set(`facet ${name}`, facet.value === null ? '' : `=${facet.value}`);
      for (const [setting, value] of Object.entries(facet.settings ?? {}))
        settings.set(setting.toLowerCase(), value);
    }
    for (const [name, value] of settings) if (session?.matters(name)) traits.set(name, value);
    this.settings = settings.size > 0 ? settings : NO_TEXTS;
    this.traits = traits;
    this.key = keyOf(traits);
  }

  /** Each takes the place of the facet with its name. */
  with(added: Iterable<readonly [string, HeldFacet]>): Facets {
    const byName = new Map(this.byName);
    for (const [name, facet] of added) {
      byName.delete(name);
      byName.set(name, facet);
    }
    return new Facets(byName, this.session);
  }

  withoutLocal(): Facets {
    const lasting = [...this.byName].filter(([, facet]) => !facet.local);
    return lasting.length === this.byName.size ? this : new Facets(new Map(lasting), this.session);
  }
}

/** Each setting is a facet of its own, so that an inner one hides only the outer one of its name. */
export function settingFacets(settings: Readonly<Record<string, string>>): [string, HeldFacet][] {
  return Object.entries(settings).map(([name, value]) => [
    `setting ${name.toLowerCase()}`,
    { settings: { [name]: value }, local: true },
  ]);
}

export function keyOf(traits: Texts): string {
  return traits.size === 0 ? '' : JSON.stringify([...traits].sort(([a], [b]) => (a < b ? -1 : 1)));
}
