// A recording is MAGIC, a version, and gzip members of frames. A frame of length 0 closes it. In a
// thin recording the first frame names the streams that are left out.
import { open } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import { ProtocolError } from './errors.js';
import { framed, frames } from './frames.js';
import { decodeOmitted, type OmittedStream } from './messages.js';

export const MAGIC = Buffer.from('isacheck-rec');
/** Of a recording that stands alone. */
export const RECORDING_VERSION = 1;
export const THIN_RECORDING_VERSION = 2;
const HEADER_BYTES = MAGIC.length + 4;
export const CLOSING = new Uint8Array();

export function header(version: number): Buffer {
  const bytes = Buffer.concat([MAGIC], HEADER_BYTES);
  bytes.writeUInt32BE(version, MAGIC.length);
  return bytes;
}

/** Whether a file that begins so is a recording, of any version. */
export function isRecording(start: Buffer): boolean {
  return start.subarray(0, MAGIC.length).equals(MAGIC);
}

/** A whole recording in memory. */
export function encodeRecording(messages: readonly Uint8Array[]): Buffer {
  return Buffer.concat([header(RECORDING_VERSION), gzipSync(framed([...messages, CLOSING]))]);
}

async function isThin(file: string): Promise<boolean> {
  const handle = await open(file);
  const { buffer, bytesRead } = await handle
    .read(Buffer.alloc(HEADER_BYTES))
    .finally(() => handle.close());
  const seen = Math.min(bytesRead, MAGIC.length);
  if (bytesRead === 0) throw new ProtocolError('the file is empty');
  if (!buffer.subarray(0, seen).equals(MAGIC.subarray(0, seen)))
    throw new ProtocolError('the file is not an isacheck recording');
  if (bytesRead < HEADER_BYTES) throw new ProtocolError('the recording is cut off');
  const version = buffer.readUInt32BE(MAGIC.length);
  if (version !== RECORDING_VERSION && version !== THIN_RECORDING_VERSION) {
    throw new ProtocolError(
      `the recording has format version ${version}, and this isacheck reads versions ${RECORDING_VERSION} and ${THIN_RECORDING_VERSION}: use a newer isacheck`,
    );
  }
  return version === THIN_RECORDING_VERSION;
}

/** The streams that a recording names and leaves out, parents first. */
export async function readOmitted(file: string): Promise<OmittedStream[]> {
  if (!(await isThin(file))) return [];
  for await (const frame of frames(file, HEADER_BYTES)) {
    const streams = decodeOmitted(frame);
    if (streams) return streams;
    break;
  }
  throw new ProtocolError(
    `the recording has format version ${THIN_RECORDING_VERSION}, but does not name the streams that it leaves out`,
  );
}

/** The messages that are in the file. Those of `readOmitted` come before them. */
export async function* readRecording(file: string): AsyncGenerator<Buffer> {
  let isListNext = (await readOmitted(file)).length > 0;
  let closed = false;
  for await (const frame of frames(file, HEADER_BYTES)) {
    if (closed) throw new ProtocolError('the recording is damaged: data follows its end');
    if (isListNext) isListNext = false;
    else if (frame.length === 0) closed = true;
    else yield frame;
  }
  if (!closed) throw new ProtocolError('the recording is cut off, or the run that made it failed');
}

/** Reads a recording without decoding its messages, and throws if its checksums or frames are wrong. */
export async function verifyRecording(file: string): Promise<void> {
  for await (const frame of readRecording(file)) void frame;
}
