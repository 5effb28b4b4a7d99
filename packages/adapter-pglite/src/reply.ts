import type { ServerError } from '@relset/adapter-pg/engine';
import type { Field } from '@relset/dataset/adapter';
import type * as messages from 'pg-protocol/dist/messages.js';
import { Parser } from 'pg-protocol/dist/parser.js';

/** All that the server answers up to one Sync. pg's own parser reads it, so texts and errors are as they are on pg. */
export class Reply {
  readonly rows: (string | null)[][] = [];
  readonly tags: string[] = [];
  fields: readonly Field[] = [];
  /** The data of a COPY, if one began. */
  copied: Uint8Array[] | undefined;
  error: (ServerError & { readonly severity?: string | undefined }) | undefined;
  /** The last message of the latest part, apart from those that may come at any time. */
  last: messages.MessageName | undefined;
  inTransaction = false;
  /** How many rows the running statement gave before its latest Execute, and in all. */
  #earlier = 0;
  #given = 0;

  /** Takes the next part of the answer. */
  add(bytes: Uint8Array): void {
    this.last = undefined;
    new Parser().parse(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), (message) => {
      if (!['notice', 'notification', 'parameterStatus'].includes(message.name)) this.last = message.name;
      this.#take(message);
    });
  }

  #take(message: messages.BackendMessage): void {
    switch (message.name) {
      case 'rowDescription': {
        const { fields } = message as messages.RowDescriptionMessage;
        this.fields = fields.map((field) => ({ name: field.name, type: field.dataTypeID }));
        break;
      }
      case 'dataRow':
        this.rows.push((message as messages.DataRowMessage).fields);
        this.#given++;
        break;
      case 'portalSuspended':
        this.#earlier = this.#given;
        break;
      case 'commandComplete': {
        // A tag counts only the rows of the last Execute.
        const { text } = message as messages.CommandCompleteMessage;
        this.tags.push(this.#earlier > 0 ? text.replace(/\d+$/, String(this.#given)) : text);
        this.#earlier = this.#given = 0;
        break;
      }
      case 'copyInResponse':
      case 'copyOutResponse':
        this.copied = [];
        break;
      case 'copyData':
        this.copied?.push((message as messages.CopyDataMessage).chunk);
        break;
      case 'error':
        this.error ??= message as messages.DatabaseError;
        break;
      case 'readyForQuery':
        this.inTransaction = (message as messages.ReadyForQueryMessage).status !== 'I';
    }
  }
}
