import { UsageError } from '@relset/sql-ast';
import { checkChoice, checkOptions, type QueryNode, type TableNode } from '@relset/sql-ast/plugin';
import {
  type DdlContext,
  defineOperation,
  type Operation,
  type RelationName,
} from '../operations/operation.js';
import { ddlPartOf } from '../part/lookup.js';
import type { CreateViewOptions, DropViewOptions, Relation } from '../types.js';
import { DdlTable } from './ddl-table.js';
import { need } from './features.js';
import { relationOf } from './names.js';
import { inlineQuery, queryNodeOf, viewColumns } from './query-sql.js';

interface CreateView extends CreateViewOptions {
  readonly view: TableNode;
  readonly query: QueryNode;
}

export function createViewOperation(
  view: Relation,
  query: unknown,
  options: CreateViewOptions = {},
): Operation {
  checkOptions('createView()', options, [
    'orReplace',
    'temporary',
    'materialized',
    'columns',
    'checkOption',
    'comment',
  ]);
  if (options.checkOption !== undefined)
    checkChoice('checkOption', options.checkOption, ['local', 'cascaded']);
  if (options.materialized && (options.orReplace || options.temporary || options.checkOption)) {
    throw new UsageError('A materialized view cannot have orReplace, temporary or checkOption.');
  }
  return createView({
    ...options,
    view: relationOf('createView', view),
    query: queryNodeOf('createView', query),
  });
}

export function dropViewOperation(
  views: Relation | readonly Relation[],
  options?: DropViewOptions,
): Operation {
  checkOptions('dropView()', options, ['ifExists', 'cascade', 'materialized']);
  return dropViews({ ...options, views: [views].flat().map((view) => relationOf('dropView', view)) });
}

const createView = defineOperation<CreateView>({
  action: 'createView',
  perform,
  reverse: ({ view, materialized, orReplace }) =>
    orReplace ? 'it does not say what it replaces' : [dropViews({ views: [view], materialized })],
});

const dropViews = defineOperation<DropViewOptions & { readonly views: readonly RelationName[] }>({
  action: 'dropView',
  async perform({ views, materialized, ...options }, ddl) {
    const part = ddlPartOf(ddl.db);
    need({ ddl, part }, { 'materialized views': materialized, CASCADE: options.cascade });
    await part.drop(materialized ? 'materialized view' : 'view', views, options, ddl);
  },
});

async function perform({ view: node, query, ...options }: CreateView, ddl: DdlContext): Promise<void> {
  const view = new DdlTable(ddl, node, options.temporary);
  need(view, { 'materialized views': options.materialized, 'CHECK OPTION': options.checkOption });
  const rows = await inlineQuery(ddl, query);
  const columns = viewColumns(view, rows, options);
  await view.part.createView(rows, options, view);

  const { name, definition } = view;
  view.created(options.materialized ? 'materialized view' : 'view', {
    name,
    comment: options.comment ?? definition?.comment,
  });
  for (const column of definition?.columns.values() ?? [])
    if (columns?.includes(column.name) ?? true) view.created('column', column);
}
