import { createReadStream, createWriteStream } from 'node:fs';
import { realpath, rename, rm, stat } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { gzipSync } from 'node:zlib';
import { framed } from '../../protocol/frames.js';
import { encodeMessage, type OmittedStream, type RunMessage } from '../../protocol/messages.js';
import {
  CLOSING,
  header,
  RECORDING_VERSION,
  THIN_RECORDING_VERSION,
} from '../../protocol/recording.js';
import { readBegin } from '../../protocol/segment.js';
import { segmentHash } from '../cache/segment-hash.js';
import { unwritable } from './segment-writer.js';

/** It has no closing frame, like the recording of any run that failed. */
export const UNFINISHED_RECORDING = Buffer.concat([header(RECORDING_VERSION), gzipSync('')]);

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
