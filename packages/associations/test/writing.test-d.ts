import {
  associations,
  type Loaded,
  manyToMany,
  manyToOne,
  oneToMany,
  polymorphic,
} from '@relset/associations';
import type { Database } from '@relset/dataset';
import { model } from '@relset/model';
import { t, table } from '@relset/sql-ast';
import { expectTypeOf } from 'vitest';

declare const db: Database;

const users = table('users', { id: t.id(), name: t.text(), updatedAt: t.timestamp().nullable() });
const projects = table('projects', {
  id: t.id(),
  slug: t.text(),
  lead: t.integer().references(() => users.id),
});
const issues = table('issues', {
  id: t.id(),
  projectId: t.integer().references(() => projects.id),
  authorId: t.integer().references(() => users.id),
  reviewerId: t.integer().nullable(),
  title: t.text(),
  rank: t.integer(),
});
const labels = table('labels', { id: t.uuid().primaryKey(), text: t.text() });
const tags = table('tags', { issueId: t.integer(), labelId: t.uuid(), weight: t.integer().default(0) });
const notes = table('notes', {
  id: t.id(),
  kind: t.text(),
  about: t.integer(),
  userId: t.integer().nullable(),
  text: t.text(),
});

class User extends model(db, users).use(associations()) {
  get associations() {
    return { issues: oneToMany(Issue, { key: 'authorId', dependent: 'restrict' }), led: oneToMany(Project) };
  }
}
class Project extends model(db, projects).use(associations()) {
  get associations() {
    return { issues: oneToMany(Issue, { dependent: 'destroy' }), boss: manyToOne(User) };
  }

  async open(title: string): Promise<void> {
    await this.related('issues').create({ title, rank: 1, authorId: 1 });
    await this.update({ slug: title, issues: [{ id: 1, title }] });
    await this.update({ slug: title });
  }
}
class Issue extends model(db, issues).use(associations()) {
  get associations() {
    return {
      project: manyToOne(Project, { required: true }),
      author: manyToOne(User, { key: 'authorId', touch: 'updatedAt' }),
      reviewer: manyToOne(User, { key: 'reviewerId' }),
      labels: manyToMany(Label, { through: tags, dependent: 'nullify' }),
      notes: oneToMany(Note, { as: 'subject' }),
    };
  }
}
class Label extends model(db, labels) {}
class Note extends model(db, notes).use(associations()) {
  get associations() {
    return {
      subject: polymorphic({ issue: Issue, project: Project }, { key: 'about', typeKey: 'kind' }),
      user: manyToOne(User, { key: 'userId', required: true }),
    };
  }
}
class Bug extends Issue {
  override get associations() {
    return { ...super.associations, remarks: oneToMany(Note, { as: 'subject' }) };
  }
}

export async function creating(user: User, project: Project, bug: Bug) {
  const own = { title: 'x', rank: 1 };
  await Issue.create({ ...own, projectId: 1, authorId: 1 });
  await Issue.create({ ...own, project, author: { name: 'x' }, reviewer: null });
  await Issue.create({
    ...own,
    project: 1,
    projectId: 1,
    authorId: 1,
    labels: ['a', { id: 'b', text: 'x' }],
  });
  // @ts-expect-error nothing
  await Issue.create({});
  // @ts-expect-error no title
  await Issue.create({ rank: 1, project, author: user });
  // @ts-expect-error no author
  await Issue.create({ ...own, project, reviewer: user });
  // @ts-expect-error null is no author
  await Issue.create({ ...own, project, author: null });
  // @ts-expect-error the nested author has no name
  await Issue.create({ ...own, project, author: {} });
  // @ts-expect-error the nested author has no name, although the key would do
  await Issue.create({ ...own, project, authorId: 1, author: {} });

  await project.related('issues').create({ ...own, author: user });
  await user.related('issues').create({ ...own, projectId: 1 });
  await Project.create({ slug: 'x', boss: user, issues: [bug, { ...own, authorId: 1 }] });
  await user.related('led').create({ slug: 'x' });
  await bug.related('notes').create({ text: 'x', user });
  await Note.create({ text: 'x', subject: bug, userId: 1 });
  // @ts-expect-error no slug
  await user.related('led').create({});
  // @ts-expect-error no slug
  await Project.create({ boss: user });
  // @ts-expect-error no author
  await project.related('issues').create(own);
  // @ts-expect-error no rank
  await project.related('issues').create({ title: 'x', authorId: 1 });
  // @ts-expect-error the nested issue has no project
  await User.create({ name: 'x', issues: [own] });
  // @ts-expect-error a key would move the issue
  await User.create({ name: 'x', issues: [1] });
  // @ts-expect-error half a polymorphic key
  await Note.create({ text: 'x', about: 1, user });
  // @ts-expect-error the user is required, although the column is nullable
  await Note.create({ text: 'x', subject: bug });
}

export async function updating(project: Project, issue: Loaded<Issue, { labels: true }>, user: User) {
  expectTypeOf(
    await project.update({ issues: [{ id: 1, notes: [{ id: 2, text: 'x' }] }, issue] }),
  ).toEqualTypeOf<Project>();
  await project.update({ slug: 'x', boss: user, issues: [{ title: 'x', rank: 1, author: user }] });
  expectTypeOf((await issue.update({ reviewer: null, project: 2, labels: ['a'] })).labels).toEqualTypeOf<
    Label[]
  >();
  // @ts-expect-error neither a key nor a whole new row
  await project.update({ issues: [{ title: 'x' }] });
  // @ts-expect-error no such column
  await project.update({ issues: [{ id: 1, titel: 'x' }] });
  // @ts-expect-error a row of another model
  await project.update({ issues: [user] });
  // @ts-expect-error required
  await issue.update({ project: null });
  // @ts-expect-error no such association
  await issue.update({ projekt: project });
}

export async function changing(issue: Issue, label: Label, note: Note) {
  await issue.related('labels').add(['a', label, { id: 'b' }]);
  await issue.related('labels').remove('a', { weight: 1 });
  expectTypeOf(
    await issue.related('labels').updateLink(label, { weight: 2 }, { weight: 1 }),
  ).toEqualTypeOf<number>();
  await issue.related('notes').set([1, note]);
  await issue.related('project').set(1);
  // @ts-expect-error a key of the wrong type
  await issue.related('labels').add([1]);
  // @ts-expect-error values are no key
  await issue.related('labels').add({ text: 'x' });
  // @ts-expect-error no such column in the link
  await issue.related('labels').updateLink(label, { wait: 2 });
  // @ts-expect-error no join table
  await issue.related('notes').remove(note, { weight: 1 });
  // @ts-expect-error no join table
  await issue.related('notes').updateLink(note, {});
  // @ts-expect-error a key does not say which model
  await note.related('subject').set(1);
  // @ts-expect-error required
  await issue.related('project').set(null);

  expectTypeOf(await issue.load('project')).toEqualTypeOf<Project>();
  const loaded = await Issue.query().eager({ project: true, author: true }).firstOrThrow();
  expectTypeOf(loaded.project).toEqualTypeOf<Project>();
  expectTypeOf(loaded.author).toEqualTypeOf<User | null>();
}

// @ts-expect-error a parent is not unlinked
manyToOne(User, { dependent: 'nullify' });
// @ts-expect-error the rows may be those of other owners too
manyToMany(Label, { through: tags, dependent: 'destroy' });
// @ts-expect-error no such column
manyToOne(User, { touch: 'changedAt' });
// @ts-expect-error only a parent can be required
oneToMany(Issue, { required: true });
