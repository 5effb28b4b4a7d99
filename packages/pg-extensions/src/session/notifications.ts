import { placeOf } from '@relset/dataset/plugin';
import { sql, UsageError } from '@relset/sql-ast';
import { checkCount, checkOptions } from '@relset/sql-ast/plugin';
import { checkFunction, checkList } from '../arguments.js';
import { ask, type Methods } from '../ask.js';
import { checkText, quote } from '../sql-text.js';
import { type Listener, type ListenOptions, type Notification, Subscription } from './listener.js';

/** NOTIFY and LISTEN. */
export interface NotificationMethods {
  /** Sends a notification; in a transaction, when that commits. */
  notify(channel: string, payload?: string): Promise<void>;
  /** Listens on a connection of its own, outside the pool, which it opens again when it is lost. */
  listen(
    channels: string | readonly string[],
    handler: (notification: Notification) => unknown,
    options?: ListenOptions,
  ): Promise<Listener>;
}

const MAX_PAYLOAD_BYTES = 7999;

/** The methods for one database, and what ends its listeners. */
export function notifications(): { methods: Methods<NotificationMethods>; close(): Promise<unknown> } {
  const open = new Set<Subscription>();
  return {
    close: () => Promise.all([...open].map((subscription) => subscription.close())),
    methods: {
      async notify(channel, payload = '') {
        quote(channel);
        if (Buffer.byteLength(checkText('The payload', payload)) > MAX_PAYLOAD_BYTES) {
          throw new UsageError(
            `A payload can have at most ${MAX_PAYLOAD_BYTES} bytes. Send the key of a row instead.`,
          );
        }
        await ask(this, sql`select pg_catalog.pg_notify(${channel}, ${payload})`);
      },
      async listen(channels, handler, options = {}) {
        checkOptions('listen()', options, ['onMissed', 'onError', 'heartbeat', 'signal']);
        checkFunction('The handler of listen()', handler);
        for (const name of ['onMissed', 'onError'] as const) {
          if (options[name] !== undefined) checkFunction(`The option "${name}"`, options[name]);
        }
        if (options.heartbeat !== undefined)
          checkCount('The heartbeat in milliseconds', options.heartbeat, 1);
        options.signal?.throwIfAborted();
        const names = typeof channels === 'string' ? [channels] : checkList('The channels', channels, 1);
        for (const name of names) quote(name);
        const subscription = new Subscription(placeOf(this).adapter, [...names], handler, options, open);
        // The handlers inherit the context in which the socket was opened, and outlive any transaction.
        await this.outsideTransaction(() => subscription.start());
        const close = (): Promise<void> => subscription.close();
        return { close, [Symbol.asyncDispose]: close };
      },
    },
  };
}
