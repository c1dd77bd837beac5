// Stands in for Isabelle's Java process towards ML, for one `build_session`. It offers none of
// Java's services. If ML asks for one, or does not understand us, `isabelle build` takes over.
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { CHANNEL_ADDRESS, CHANNEL_PASSWORD, type Command, STATUS } from './orders.js';
import { items, markupOf, withoutMarkup } from './yxml.js';

/** Errors about the tables that Java would have filled. */
const LACKS_JAVA = /Bad (scala.function|load.command)/;
/** After this message ML only waits. */
const MISUNDERSTOOD = /Isabelle protocol command/;
/** For ML to load its heaps and to begin on a theory. */
const START_SECONDS = 120;

interface Message {
  readonly kind: string;
  /** As `name=value`. */
  readonly properties: readonly string[];
  readonly body: string;
}

/** The head is one element, or after Isabelle2024 the kind, a count and so many properties. */
function messageOf([head, ...rest]: readonly string[]): Message {
  const markup = markupOf(head);
  if (markup) return { kind: markup[0], properties: markup.slice(1), body: rest[0] ?? '' };
  const end = 1 + Number(rest[0]);
  return { kind: head, properties: rest.slice(1, end), body: rest[end] ?? '' };
}

/** After the password, each is a line with the lengths of its chunks, and the chunks. */
async function* messagesFrom(socket: Socket): AsyncGenerator<Message> {
  let text = '';
  let lengths: number[] | undefined;
  let isFirstLine = true;
  for await (const piece of socket.setEncoding('latin1')) {
    text += piece;
    for (;;) {
      if (!lengths) {
        const end = text.indexOf('\n');
        if (end < 0) break;
        lengths = isFirstLine ? [] : text.slice(0, end).split(',').map(Number);
        isFirstLine = false;
        text = text.slice(end + 1);
      }
      if (text.length < lengths.reduce((sum, length) => sum + length, 0)) break;
      const chunks: string[] = [];
      for (const length of lengths) {
        chunks.push(text.slice(0, length));
        text = text.slice(length);
      }
      lengths = undefined;
      if (chunks.length > 0) yield messageOf(chunks);
    }
  }
}

function send(socket: Socket, chunks: readonly string[]): void {
  socket.write(`${chunks.map(chunk => Buffer.byteLength(chunk)).join()}\n${chunks.join('')}`);
}

/** Prints the errors as `isabelle build` does. */
function statusOf(result: string): number {
  const [code, list] = items(result);
  if (code === '0') return STATUS.built;
  const errors = items(list).map(withoutMarkup).join('\n');
  if (LACKS_JAVA.test(errors)) return STATUS.needsJava;
  process.stderr.write(`\n${errors.replace(/^/gm, '*** ')}\n`, 'latin1');
  return STATUS.failed;
}

/** Only what happens after a theory has begun can be the fault of the sources. */
async function converse(socket: Socket, onBegin: () => void): Promise<number> {
  let hasBegun = false;
  for await (const { kind, properties, body } of messagesFrom(socket)) {
    if (kind === 'system' && !hasBegun && MISUNDERSTOOD.test(body)) break;
    if (kind !== 'protocol') continue;
    if (properties.includes('function=invoke_scala')) break;
    if (properties.includes('function=build_session_finished'))
      return hasBegun ? statusOf(body) : STATUS.needsJava;
    if (!properties.includes('function=loading_theory')) continue;
    hasBegun = true;
    onBegin();
  }
  return STATUS.needsJava;
}

/** Listens for ML, which finds the address in its options or, from Isabelle2026 on, in `input`. */
export async function openChannel(
  { options, build }: NonNullable<Command['direct']>,
  optionsFile: string,
): Promise<{ input: string; status: Promise<number> }> {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const address = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  const withAddress = (yxml: string): string => yxml.replaceAll(CHANNEL_ADDRESS, address);
  writeFileSync(optionsFile, withAddress(options));
  const status = new Promise<number>(resolve => {
    const giveUp = (): void => resolve(STATUS.needsJava);
    const timer = setTimeout(giveUp, START_SECONDS * 1000);
    server.once('connection', (socket: Socket) => {
      // The address is that of the server for shell commands too.
      server.on('connection', giveUp);
      send(socket, ['build_session', ...build.map(withAddress)]);
      converse(socket, () => clearTimeout(timer)).then(resolve, giveUp);
    });
  });
  return { input: `${address} ${CHANNEL_PASSWORD}\n`, status };
}
