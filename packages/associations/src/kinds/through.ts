import type { AnyModel } from '@relset/model';
import { modelOf } from '@relset/model/plugin';
import type { Source } from '@relset/sql-ast';
import { isPlainObject, SOURCE } from '@relset/sql-ast/plugin';
import type { ColumnOf, Declaration } from '../types/declarations.js';
import type { LifecycleOptions, LinkKeys, ManyOptions, OneOptions, PathKeys } from '../types/options.js';
import { declare, UndefinedModel } from './declare.js';
import { listedSteps, resolvePath, STEP_OPTIONS } from './path.js';
import { commonOptions, LIFECYCLE } from './settings.js';

type ThroughKind = 'manyToMany' | 'oneThroughOne' | 'manyThroughMany' | 'oneThroughMany';

function hasUndefinedStep(step: unknown): boolean {
  if (!isPlainObject(step) || SOURCE in step || !('through' in step)) return false;
  return [step.through].flat().some((each) => each === undefined || hasUndefinedStep(each));
}

function through<D>(kind: ThroughKind, target: AnyModel, options: object): D {
  // Declarations are kept, so one that was read before its join model existed must fail now and be read again.
  if (hasUndefinedStep(options))
    throw new UndefinedModel(`In ${kind}(), through is a defined table or a model class, but got undefined.`);
  const many = kind.startsWith('many');
  const listed = kind.endsWith('ThroughMany');
  const own = listed ? ['through'] : [...STEP_OPTIONS, ...LIFECYCLE, 'throughColumns'];
  return declare(
    {
      kind,
      many,
      targets: [target],
      known: [...own, 'leftPrimaryKey', 'rightPrimaryKey', ...commonOptions(many)],
      resolve: (owner, settings) =>
        resolvePath(owner, modelOf(target), listed ? listedSteps(settings.through) : [settings], settings),
    },
    options,
  );
}

/**
 * The rows that a join table links to the owner.
 *
 * @example tracks: manyToMany(Track, { through: playlistTracks, leftKey: 'playlistId', rightKey: 'trackId' })
 */
export function manyToMany<
  M extends AnyModel,
  Link extends Source,
  Read extends ColumnOf<Link> = never,
  Methods = unknown,
  const Eager = unknown,
>(
  target: M,
  options: LinkKeys<M, Link, Read> &
    LifecycleOptions<M, 'nullify' | 'restrict'> &
    ManyOptions<M, Methods, Eager>,
): Declaration<M, 'many', never, Methods, Eager, Link['~row'], Read> {
  return through('manyToMany', target, options);
}

/** The row that a join table links to the owner; of several, the first in its `order`. */
export function oneThroughOne<
  M extends AnyModel,
  Link extends Source,
  Read extends ColumnOf<Link> = never,
  Methods = unknown,
  const Eager = unknown,
>(
  target: M,
  options: LinkKeys<M, Link, Read> &
    LifecycleOptions<M, 'nullify' | 'restrict'> &
    OneOptions<M, Methods, Eager>,
): Declaration<M, 'one', never, Methods, Eager, Link['~row'], Read> {
  return through('oneThroughOne', target, options);
}

/**
 * The rows at the end of a path of tables.
 *
 * @example playlists: manyThroughMany(Playlist, { through: [albums, tracks, playlistTracks], distinct: true })
 */
export function manyThroughMany<M extends AnyModel, Methods = unknown, const Eager = unknown>(
  target: M,
  options: PathKeys<M> & ManyOptions<M, Methods, Eager>,
): Declaration<M, 'many', never, Methods, Eager> {
  return through('manyThroughMany', target, options);
}

/** The row at the end of a path of tables; of several, the first in its `order`. */
export function oneThroughMany<M extends AnyModel, Methods = unknown, const Eager = unknown>(
  target: M,
  options: PathKeys<M> & OneOptions<M, Methods, Eager>,
): Declaration<M, 'one', never, Methods, Eager> {
  return through('oneThroughMany', target, options);
}
