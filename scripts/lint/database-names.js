import { basename, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Each database's folder name, with the words that stand for it, and the packages that are its own. */
const DATABASES = {
  postgres: { words: /^(postgres|postgresql|pg|pglite)$/i, packages: /(^|-)pg(lite)?(-|$)/ },
  sqlite: { words: /^sqlite3?$/i, packages: /-sqlite$/ },
  mysql: { words: /^(mysql2?|mariadb)$/i, packages: /-mysql$/ },
};

const COMPARISONS = new Set(['===', '!==', '==', '!=']);

/** Whether a node is `dialect.name` or `dialect.title`, which differ between databases as a name does. */
function isDialectName(node) {
  if (node.type !== 'MemberExpression' || !['name', 'title'].includes(node.property.name)) return false;
  const { object } = node;
  return /^dialect(Of)?$/.test((object.callee ?? object.property ?? object).name);
}

/** Keeps the name of a database inside its own packages and folders, and in the `databases.ts` that lists them. */
export const databaseNames = {
  meta: {
    type: 'problem',
    schema: [],
    messages: {
      foreign:
        '"{{text}}" names a database outside its folder {{folder}}/. Ask for a capability, or call a hook or a part.',
      branch: "This branches on a dialect's name. Ask for a capability, or call a hook or a part.",
    },
  },
  create(context) {
    const [, name, ...folders] = relative(ROOT, context.filename).split(sep);
    const isOwn = ([folder, { packages }]) => packages.test(name) || folders.includes(folder);
    const foreign = Object.entries(DATABASES).filter((database) => !isOwn(database));
    const isShared = foreign.length === Object.keys(DATABASES).length;
    const isList = basename(context.filename) === 'databases.ts';

    function check(node, text, words) {
      const [folder] = foreign.find(([, database]) => words.some((word) => database.words.test(word))) ?? [];
      if (folder && !isList) context.report({ node, messageId: 'foreign', data: { text, folder } });
    }

    // A sentence may mention a database. One word, a path or the name of a catalogue's table is there to be acted on.
    function checkText(node, text) {
      if (typeof text !== 'string') return;
      const inSql = text.match(/\b(pg(?=_(catalog|class|namespace)\b)|sqlite(?=_(schema|master)\b))/g) ?? [];
      check(node, text.slice(0, 40), /\s/.test(text) ? inSql : [...inSql, ...text.split(/[^\w]+/)]);
    }

    return {
      'Identifier, PrivateIdentifier': (node) =>
        check(node, node.name, node.name.split(/_|(?<=[a-z\d])(?=[A-Z])/)),
      Literal: (node) => checkText(node, node.regex?.pattern ?? node.value),
      TemplateElement: (node) => checkText(node, node.value.cooked),
      'BinaryExpression, SwitchStatement'(node) {
        const sides = node.discriminant
          ? [node.discriminant]
          : COMPARISONS.has(node.operator)
            ? [node.left, node.right]
            : [];
        if (isShared && sides.filter(isDialectName).length === 1)
          context.report({ node, messageId: 'branch' });
      },
    };
  },
};
