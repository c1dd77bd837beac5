// A segment file is one gzip member that holds one session's stream, so that recordings are made
// by concatenation.
import { ProtocolError } from './errors.js';
import { frames } from './frames.js';
import { type BeginMessage, decodeMessage } from './messages.js';

export function readSegment(file: string): AsyncGenerator<Buffer> {
  return frames(file, 0);
}

export async function readBegin(file: string): Promise<BeginMessage> {
  for await (const bytes of readSegment(file)) {
    const message = decodeMessage(bytes);
    if (message.type === 'begin') return message;
    break;
  }
  throw new ProtocolError(`${file} does not start with a begin message`);
}
