import { many } from '@relset/plugin-combine';
import { lte } from '@relset/sql-ast';
import { expect } from 'vitest';
import { PROJECTS } from './shop.js';

const ids = (rows) => rows.map(({ id }) => id).sort((a, b) => a - b);

/**
 * The reads and writes of one tenant. `rows` is what its tasks must be, by id. An instance may keep older values, so
 * of instances only the owner and the id count.
 */
export function operationsOf({ db, projects, tasks, Task, Project, key }, { owner, rows, kinds, pick }) {
  let last = rows.size;
  const live = (test = () => true) => [...rows.values()].filter((row) => !row.deleted && test(row));
  const own = (found) => (expect(found.filter((row) => row.owner !== owner)).toEqual([]), found);
  const same = (found, expected) => expect(ids(own(found))).toEqual(ids(expected));
  const nested = (found) => {
    expect(ids(own(found))).toEqual(PROJECTS);
    for (const { id, tasks } of found)
      same(
        tasks,
        live((row) => row.projectId === id),
      );
  };
  const draft = () => ({
    id: ++last,
    owner,
    projectId: pick(PROJECTS),
    kindId: pick([1, 2]),
    note: `${owner}: new`,
  });
  const note = () => `${owner}: ${++last}`;
  const withTask = (work) => async () => {
    const row = live().length > 0 && pick(live());
    if (row) await work(own([await Task.findOrThrow(row.id)])[0], row);
  };
  const first = (count) => [Task.query().order('id').limit(count), live().slice(0, count)];

  const inside = {
    list: async () => same(await Task.query().cached().all(), live()),
    notes: async () =>
      expect(await Task.query().order('id').cached({ key: 'notes' }).pluck('note')).toEqual(
        live().map((row) => row.note),
      ),
    projects: async () => own(await db.from(projects).where({ stage: 'open' }).cached().all()),
    stages: async () => own(await db.from(projects).where({ stage: 'open' }).all()),
    find: withTask(() => {}),
    parent: withTask(async (task) => own([await task.load('project')])),
    project: async () => own([await Project.findOrThrow(pick(PROJECTS))]),
    eager: async () => nested(await Project.query().eager({ tasks: true }).cached().all()),
    graph: async () => nested(await Project.query().eagerGraph({ tasks: true }).all()),
    combine: async () =>
      nested(
        await db
          .from(projects)
          .combine({ tasks: many(Task.query(), { id: 'projectId' }) })
          .all(),
      ),
    batch: async () => own(await pick(kinds).load('tasks')),
    join: async () =>
      same(
        await db
          .from(projects)
          .join(tasks, { projectId: projects.id })
          .select({ id: tasks.id, owner: tasks.owner })
          .all(),
        [...rows.values()],
      ),
    subquery: async () =>
      expect(
        await db
          .from(projects)
          .where({ id: Task.query().select('projectId') })
          .count(),
      ).toBe(new Set(live().map((row) => row.projectId)).size),
    cte: async () => same(await db.with('mine', Task.query()).all(), live()),

    async create() {
      const row = draft();
      await Task.create(row);
      rows.set(row.id, row);
    },
    async insertMany() {
      const added = [draft(), draft()];
      await db.from(tasks).insertMany(added);
      for (const row of added) rows.set(row.id, row);
    },
    async upsert() {
      const row = { ...draft(), ...(live().length > 0 && pick([{}, pick(live())])), note: note() };
      const { deleted: _, ...values } = row;
      await db
        .from(tasks)
        .onConflict({ target: key, update: ['note'] })
        .insert(values);
      rows.set(row.id, row);
    },
    save: withTask((task, row) => task.update({ note: (row.note = note()) })),
    destroy: withTask(async (task, row) => (await task.destroy(), rows.delete(row.id))),
    async limitedUpdate() {
      const [[dataset, picked], text] = [first(2), note()];
      expect(await dataset.update({ note: text })).toBe(picked.length);
      for (const row of picked) row.note = text;
    },
    async softDelete() {
      const picked = [...rows.values()].slice(0, 3);
      await Task.query().withDeleted().order('id').limit(3).softDelete();
      for (const row of picked) row.deleted = true;
    },
    async recover() {
      await Task.query().withDeleted().everyRow().recover();
      for (const row of rows.values()) row.deleted = false;
    },
    async trim() {
      const picked = [...rows.keys()].slice(0, -12);
      expect(
        await db
          .from(tasks)
          .where({ id: lte(picked.at(-1) ?? 0) })
          .delete(),
      ).toBe(picked.length);
      for (const id of picked) rows.delete(id);
    },
    rollBack: () =>
      db.withRollback(async () => expect(await db.from(tasks).everyRow().delete()).toBe(rows.size)),
  };

  return [
    ...Object.entries(inside).map(([name, work]) => [name, () => db.withTenant(owner, work)]),
    [
      'stream',
      async () => {
        const stream = db.withTenant(owner, () =>
          Task.query().eager({ project: true }).stream({ batchSize: 4 }),
        );
        const found = [];
        await db.withTenant((owner % 8) + 1, async () => {
          for await (const task of stream) found.push(task);
        });
        same(found, live());
        own(found.map((task) => task.project));
      },
    ],
  ];
}
