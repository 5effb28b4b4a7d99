import { UsageError } from '../errors.js';
import { checkOptions } from '../messages.js';
import { list, node } from '../nodes/build.js';
import type { WindowNode } from '../nodes/expression-nodes.js';
import { toColumn, toOrder } from '../nodes/from-value.js';
import type { FrameBound, WindowOptions } from './types.js';

const UNITS = ['rows', 'range', 'groups'] as const;

export function windowNode(options: WindowOptions = {}): WindowNode {
  checkOptions('over()', options, ['partition', 'order', ...UNITS]);
  const frames = UNITS.flatMap((unit) => {
    const bounds = options[unit];
    return bounds
      ? [`${unit} between ${bound(bounds[0], 'preceding')} and ${bound(bounds[1], 'following')}`]
      : [];
  });
  if (frames.length > 1) throw new UsageError('A window has one frame: give rows, range or groups.');
  return node({
    kind: 'window',
    partition: list([options.partition ?? []].flat().map((item) => toColumn(item))),
    order: list([options.order ?? []].flat().map((term) => toOrder(term))),
    frame: frames[0],
  });
}

function bound(value: FrameBound, side: 'preceding' | 'following'): string {
  if (value === 'unbounded') return `unbounded ${side}`;
  if (!Number.isFinite(value)) throw new UsageError("An end of a window frame is a number or 'unbounded'.");
  if (value === 0) return 'current row';
  return `${Math.abs(value)} ${value < 0 ? 'preceding' : 'following'}`;
}
