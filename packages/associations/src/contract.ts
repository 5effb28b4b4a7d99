import type { AnyDataset, Row } from '@relset/dataset';
import type { UntypedDataset } from '@relset/dataset/plugin';
import type { Instance, ModelInfo } from '@relset/model/plugin';
import type { ExpressionNode, SelectNode, TableNode } from '@relset/sql-ast/plugin';
import type { AssociationKind } from './types/declarations.js';
import type { Pairing } from './keys/pairing.js';
import type { Settings } from './kinds/settings.js';

/** Makes the condition that picks some owners' rows, from the expressions that equal an owner's key. */
export type Match = (keys: readonly ExpressionNode[]) => ExpressionNode;

/** Narrows, orders or extends a dataset of targets. */
export type Refine = (dataset: UntypedDataset) => UntypedDataset;

/** The way from owners to the rows of one model. Loaders, filters and limit strategies know nothing else of a kind. */
export interface Route {
  readonly target: ModelInfo;
  /** The owner's properties that `keys` must equal. */
  readonly ownerKey: readonly string[];
  /** Only the owners with this value in this column take the route. */
  readonly ownerType?: { readonly column: string; readonly value: string } | undefined;
  readonly keys: readonly ExpressionNode[];
  /** How the columns behind `keys` match the owner's. */
  readonly pairing: Pairing;
  /** Whether a key can find one row at most. */
  readonly single: boolean;
  /** The targets of all owners, with the joins that `keys` need. */
  open(): UntypedDataset;
  /** Narrows a query that came from `open` to some owners. Without it, the condition is pinned. */
  restrict?(query: SelectNode, match: Match | undefined): SelectNode;
}

/** A table between owners and targets, with the keys on both of its sides. */
export interface ThroughTable {
  readonly model: ModelInfo | undefined;
  readonly table: TableNode;
  readonly leftKey: readonly string[];
  readonly rightKey: readonly string[];
  /** How `rightKey` matches the key of the next table, which is the given one. */
  readonly onward: Pairing;
  /** Values that every link has. */
  readonly values: Readonly<Record<string, unknown>>;
}

/** Where the tie between an owner and a target is stored, which says how to change it. */
export type Tie =
  | { readonly in: 'owner'; readonly targetKeys: ReadonlyMap<Route, readonly string[]> }
  | {
      readonly in: 'target';
      readonly key: readonly string[];
      readonly values: Readonly<Record<string, unknown>>;
    }
  | { readonly in: 'link'; readonly step: ThroughTable; readonly targetKey: readonly string[] };

/** What a kind makes of its options. */
export interface Resolution {
  /** One for most kinds, one for each type of a polymorphic association, and none for a custom one. */
  readonly routes: readonly Route[];
  /** The owner's properties on which the value depends. */
  readonly dependsOn: readonly string[];
  /** Missing where no single write would change the association. */
  readonly tie?: Tie | undefined;
  /** The tables between owners and targets. */
  readonly steps?: readonly ThroughTable[] | undefined;
  /** The options that were left out, as they were worked out. */
  readonly inferred: Settings;
  /** Fills the caches of other associations from all the targets of one owner. */
  spread?(association: Association, owner: Instance, records: readonly Instance[], request: Request): void;
}

/** An association of one model class. */
export interface Association extends Resolution {
  readonly owner: ModelInfo;
  readonly name: string;
  /** For messages, such as `Artist.albums`. */
  readonly title: string;
  readonly kind: AssociationKind;
  readonly many: boolean;
  readonly targets: readonly ModelInfo[];
  readonly options: Settings;
  /** A value that stays the same while the owner's `dependsOn` do. */
  stampOf(owner: Instance): unknown;
}

/** How a value was asked for, so that it can be loaded in the same way again. */
export interface Request {
  /** Callbacks and nested specs, in the order of the calls. */
  readonly specs: readonly unknown[];
  /** The dataset whose server, signal and bindings apply. */
  readonly leader?: AnyDataset | undefined;
  /** Whether it stands in for a `load` on each owner, and so must give whatever that can. */
  readonly lazy?: boolean | undefined;
  /** Whether the statement of a graph may have left out rows, or changed their order. */
  readonly partial?: boolean | undefined;
  /** How a graph joined the rows, if by a condition of the user's. No other loader could find them again. */
  readonly joinedOn?: 'more' | 'other' | undefined;
}

/** The targets of one key, with the columns of their links if the association reads any. */
export interface Group {
  readonly records: Instance[];
  readonly links: Row[] | undefined;
  /** Whether an owner holds `records` already, so that the next needs a copy. */
  taken: boolean;
}

/** A request for the association as it is declared. */
export const AS_DECLARED: Request = { specs: [] };
