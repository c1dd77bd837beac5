// A recording is MAGIC, a version, and gzip members of frames. A frame of length 0 closes it. In a
// thin recording the first frame names the streams that are left out.
import { createReadStream, createWriteStream } from 'node:fs';
import { open, realpath, rename, rm, stat } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { gzipSync } from 'node:zlib';
import { ProtocolError } from './errors.js';
import { framed, frames } from './frames.js';
import { decodeOmitted, encodeMessage, type OmittedStream, type RunMessage } from './messages.js';
import { readBegin, segmentHash, unwritable } from './segment.js';

export { readSegment, SegmentWriter } from './segment.js';

const MAGIC = Buffer.from('isacheck-rec');
/** Of a recording that stands alone. */
export const RECORDING_VERSION = 1;
export const THIN_RECORDING_VERSION = 2;
const HEADER_BYTES = MAGIC.length + 4;
const CLOSING = new Uint8Array();

function header(version: number): Buffer {
  const bytes = Buffer.concat([MAGIC], HEADER_BYTES);
  bytes.writeUInt32BE(version, MAGIC.length);
  return bytes;
}

/** It has no closing frame, like the recording of any run that failed. */
export const UNFINISHED_RECORDING = Buffer.concat([header(RECORDING_VERSION), gzipSync('')]);

/** Whether a file that begins so is a recording, of any version. */
export function isRecording(start: Buffer): boolean {
  return start.subarray(0, MAGIC.length).equals(MAGIC);
}

/** A whole recording in memory. */
export function encodeRecording(messages: readonly Uint8Array[]): Buffer {
  return Buffer.concat([header(RECORDING_VERSION), gzipSync(framed([...messages, CLOSING]))]);
}

export interface RecordingOptions {
  /** The segments that are only named: how many leading ones, or their files. */
  readonly omit?: number | readonly string[];
  /** Written after the streams. */
  readonly run?: RunMessage;
}

/** A reader takes the omitted streams first, so their ancestors must be omitted too. */
async function nameSegments(files: readonly string[]): Promise<OmittedStream[]> {
  const streams: OmittedStream[] = [];
  for (const file of files) {
    const { session, parent } = await readBegin(file);
    if (parent !== null && !streams.some(earlier => earlier.session === parent))
      throw new Error(`session ${session} cannot be left out unless its parent ${parent} is`);
    streams.push({ session, sha256: await segmentHash(file) });
  }
  return streams;
}

/** Gives `write` a name that appears as `file` only when it is done. */
async function replace(file: string, write: (target: string) => Promise<void>): Promise<void> {
  // Renaming would replace a device, a pipe or a link, and not write to it.
  const existing = await stat(file).catch(() => undefined);
  if (existing && !existing.isFile()) return write(file);
  const target = existing ? await realpath(file) : file;
  const partial = `${target}.partial`;
  try {
    await write(partial);
    await rename(partial, target);
  } finally {
    await rm(partial, { force: true });
  }
}

/** Without `complete` the closing frame is left out, so that a failed run never replays as a pass. */
export async function writeRecording(
  file: string,
  segmentFiles: readonly string[],
  complete: boolean,
  { omit = 0, run }: RecordingOptions = {},
): Promise<void> {
  const isOmitted = (segment: string, place: number): boolean =>
    typeof omit === 'number' ? place < omit : omit.includes(segment);
  const streams = await nameSegments(segmentFiles.filter(isOmitted));
  async function* content(): AsyncGenerator<Buffer> {
    yield header(streams.length > 0 ? THIN_RECORDING_VERSION : RECORDING_VERSION);
    if (streams.length > 0) yield gzipSync(framed([encodeMessage({ type: 'omitted', streams })]));
    for (const [place, segment] of segmentFiles.entries())
      if (!isOmitted(segment, place)) yield* createReadStream(segment);
    yield gzipSync(framed([...(run ? [encodeMessage(run)] : []), ...(complete ? [CLOSING] : [])]));
  }
  await replace(file, target =>
    pipeline(content, createWriteStream(target)).catch(unwritable(file)),
  );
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
