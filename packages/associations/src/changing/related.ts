import {
  forWrite,
  queryOf,
  settingOf,
  type UntypedDataset,
  withMethods,
  withSetting,
} from '@relset/dataset/plugin';
import { type Instance, modelOf } from '@relset/model/plugin';
import { UsageError } from '@relset/sql-ast';
import type { MethodTable, SelectNode } from '@relset/sql-ast/plugin';
import type { Association } from '../contract.js';
import { relatedDataset } from '../loading/owned.js';
import { reflection } from '../reflection.js';
import { associationOf } from '../registry.js';
import { withSpareMethods } from '../spare-methods.js';
import { isLimited } from '../sql/queries.js';
import type { AnyDeclaration, Reflection } from '../types/declarations.js';
import type { LinkChanges, ManyChanges, OneChanges } from '../types/related.js';
import type { Subject } from './change.js';
import { draftOf } from './nested.js';
import { add, remove, removeAll, setMany, setOne, updateLink } from './operations.js';

const RELATED = Symbol.for('relset.associations.related');

interface Origin {
  readonly association: Association;
  readonly owner: Instance;
  /** The query as `related` gave it. */
  readonly query: SelectNode;
  readonly stamp: unknown;
}

function originOf(dataset: UntypedDataset): Origin {
  return settingOf<Origin>(dataset, RELATED)!;
}

function subjectOf(call: string, dataset: UntypedDataset, needsMany = false): Subject {
  const { association, owner, stamp } = originOf(dataset);
  const { title, many, tie, dependsOn } = association;
  if (needsMany && !many)
    throw new UsageError(`${title} holds one row, so it has no ${call}(). Use set(), with null for none.`);
  if (tie?.in !== 'owner' && !Object.is(stamp, association.stampOf(owner)))
    throw new UsageError(
      `This dataset of ${title} is from before ${dependsOn.join(' or ')} changed. Call related() again.`,
    );
  return { association, owner, dataset };
}

const NARROWING = ['where', 'joins', 'having', 'limit', 'offset'] as const;

/** A call that only adds has no use for a filter or a limit, and must not seem to honour one. */
function checkUnrefined(call: string, dataset: UntypedDataset): void {
  const [now, { query }] = [queryOf(dataset), originOf(dataset)];
  if (NARROWING.every((clause) => now[clause] === query[clause])) return;
  throw new UsageError(`${call}() cannot honour a filter, a join or a limit. Call it on related() itself.`);
}

/** Rows given as several arguments would otherwise be dropped without a word. */
function checkNoMore(call: string, more: readonly unknown[]): void {
  if (more.every((argument) => argument === undefined)) return;
  throw new UsageError(`${call}() got more arguments than it takes. Pass several rows as one list.`);
}

type Methods = ManyChanges<AnyDeclaration> & OneChanges<AnyDeclaration> & { readonly owner: Instance };

const methods: MethodTable<Methods, UntypedDataset> = {
  get owner(): Instance {
    return originOf(this).owner;
  },

  async add(records: unknown, values?: unknown, ...more: unknown[]): Promise<void> {
    checkNoMore('add', more);
    checkUnrefined('add', this);
    await add(subjectOf('add', this, true), records, values);
  },

  async remove(records: unknown, values?: unknown, ...more: unknown[]): Promise<void> {
    checkNoMore('remove', more);
    await remove(subjectOf('remove', this, true), records, values);
  },

  async removeAll(argument?: unknown): Promise<number> {
    if (argument !== undefined)
      throw new UsageError('removeAll() takes no argument. Filter with where() first, or use remove().');
    const { query } = originOf(this);
    return await removeAll(
      subjectOf('removeAll', forWrite(this, 'removeAll'), true),
      queryOf(this) === query && !isLimited(query),
    );
  },

  async set(given: unknown, values?: unknown, ...more: unknown[]): Promise<void> {
    checkNoMore('set', more);
    checkUnrefined('set', this);
    const subject = subjectOf('set', this);
    await (subject.association.many ? setMany : setOne)(subject, given, values);
  },

  async create(given: unknown, values?: unknown, ...more: unknown[]): Promise<Instance> {
    checkNoMore('create', more);
    checkUnrefined('create', this);
    const subject = subjectOf('create', this);
    const record = draftOf('create', subject.association, given);
    await (subject.association.many ? add : setOne)(subject, record, values, 'create');
    return record;
  },
};

/** Younger than the option `methods`, whose names come first. */
const linkMethods: MethodTable<LinkChanges<AnyDeclaration>, UntypedDataset> = {
  async updateLink(records: unknown, values: unknown, which?: unknown, ...more: unknown[]): Promise<number> {
    checkNoMore('updateLink', more);
    return await updateLink(subjectOf('updateLink', this), records, values, which);
  },
};

const reflecting = {
  get reflection(): Reflection {
    return reflection(originOf(this as unknown as UntypedDataset).association);
  },
};

export function related(this: Instance, name: unknown): UntypedDataset {
  const association = associationOf(modelOf(this), name);
  const { title, options } = association;
  const plain = relatedDataset(association, this);
  const origin: Origin = {
    association,
    owner: this,
    query: queryOf(plain),
    stamp: association.stampOf(this),
  };
  const dataset = withMethods(withSetting(plain, RELATED, origin), methods, title);
  const own = options.methods
    ? withSpareMethods(withMethods(dataset, options.methods, title), reflecting)
    : dataset;
  return withSpareMethods(own, linkMethods);
}
