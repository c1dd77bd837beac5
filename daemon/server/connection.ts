import { createWebSocketStream, type WebSocket } from 'ws';
import { ConnectionCut, ProtocolError } from '../../protocol/errors.js';
import { PROTOCOL_VERSION } from '../../protocol/limits.js';
import { decodeMessage, encodeMessage, type Message, type Reply } from '../../protocol/messages.js';
import { messageOf } from '../base/errors.js';
import type { Ledger } from '../ledger/ledger.js';
import type { Stream } from '../ledger/stream.js';
import type { Fact } from '../ledger/entries.js';

export const NO_VERDICTS: Reply = { type: 'verdicts', summary: '0 verified', facts: [] };

/** What becomes of one connection. */
export interface Client {
  readonly ledger: Ledger;
  /** The answer to `sync` and `end`. Without it `end` is answered at once, so the sender need not wait. */
  readonly verdicts?: (facts: readonly Fact[]) => Reply;
  /** Gets the first message. */
  open(begin: Message): Promise<Stream>;
  /** Gets each message that was accepted, before any reply to it. */
  keep?(bytes: Uint8Array, message: Message): Promise<void>;
  /** Called once, with the error if the stream did not reach its end. */
  closed(error?: Error): Promise<void>;
}

/** Reads one stream. The socket is not read while the ledger is behind, which slows the sender down. */
export async function serveClient(socket: WebSocket, client: Client): Promise<void> {
  const { ledger } = client;
  // Waiting for the write keeps a client that never reads from piling up replies.
  const reply = (message: Reply): Promise<unknown> =>
    new Promise(resolve => socket.send(encodeMessage(message), resolve));
  const messages = createWebSocketStream(socket, {
    readableObjectMode: true,
    readableHighWaterMark: 2,
  });
  messages.on('error', () => undefined); // the loop below gets the same error
  let stream: Stream | undefined;
  let reported = 0;
  let failure: Error | undefined;
  try {
    for await (const bytes of messages.iterator({ destroyOnReturn: false }) as AsyncIterable<
      Buffer | string
    >) {
      if (typeof bytes === 'string') throw new ProtocolError('a message is text and not binary');
      const message = decodeMessage(bytes);
      if (stream) stream.accept(message);
      else stream = await client.open(message);
      await client.keep?.(bytes, message);
      if (message.type === 'begin') {
        reported = ledger.facts.length;
        await reply({ type: 'welcome', version: PROTOCOL_VERSION, trust: [...ledger.trust] });
      } else if (message.type === 'end' && !client.verdicts) {
        await reply(NO_VERDICTS);
        break;
      } else if (message.type === 'sync' || message.type === 'end') {
        const facts = ledger.facts.slice(reported, (reported = ledger.facts.length));
        await ledger.settled();
        await reply(client.verdicts?.(facts) ?? NO_VERDICTS);
        if (message.type === 'end') break;
      }
      await ledger.ready();
    }
    if (!stream?.ended)
      throw new ConnectionCut(
        `the connection was cut before the end of ${stream ? `session ${stream.session}` : 'its stream'}`,
      );
  } catch (error) {
    const isBadFrame = (error as NodeJS.ErrnoException).code?.startsWith?.('WS_ERR_');
    failure = isBadFrame
      ? new ProtocolError(`a WebSocket frame is refused: ${messageOf(error)}`)
      : (error as Error);
    void reply({ type: 'error', message: messageOf(failure) });
  }
  socket.close(failure ? 1008 : 1000);
  messages.resume();
  await client.closed(failure);
}
