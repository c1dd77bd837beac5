// Owns: a stream that a thin recording names is replaced only by messages that have its hash.
import { ProtocolError } from '../../protocol/errors.js';
import { StreamHash } from '../../protocol/frames.js';
import type { OmittedStream } from '../../protocol/messages.js';
import { readOmitted, readRecording } from '../../protocol/recording.js';
import { readSegment } from '../../protocol/segment.js';
import { readSpan, type Sources, type Span, streamFinder } from '../recordings/stream-finder.js';
import type { Streams } from './stream.js';

/** A file can change between the search and the reading. */
async function* confirmed(
  messages: AsyncIterable<Uint8Array>,
  { session, sha256 }: OmittedStream,
): AsyncGenerator<Uint8Array> {
  const hash = new StreamHash();
  for await (const bytes of messages) {
    hash.add(bytes);
    yield bytes;
  }
  if (hash.sha256 !== sha256)
    throw new ProtocolError(`the stream of session ${session} changed as it was read`);
}

interface Found {
  readonly named: OmittedStream;
  /** A segment file in the cache, or a part of a base. */
  readonly source: string | Span;
}

function messagesOf({ named, source }: Found): AsyncIterable<Uint8Array> {
  return confirmed(typeof source === 'string' ? readSegment(source) : readSpan(source), named);
}

/** Brings in the streams that a recording leaves out. */
export async function restoreOmitted(
  streams: Streams,
  file: string,
  sources: Sources,
): Promise<Found[]> {
  // All are found before any is checked, so that a missing one is told at once.
  const find = streamFinder(file, sources);
  const omitted: Found[] = [];
  for (const named of await readOmitted(file)) omitted.push({ named, source: await find(named) });
  for (const found of omitted) {
    const { named, source } = found;
    if (typeof source === 'string') await streams.restore(source, named.sha256);
    else await streams.read(messagesOf(found));
  }
  return omitted;
}

/** Reads a recording into a ledger, after the streams that it leaves out. */
export async function readWithOmitted(
  streams: Streams,
  file: string,
  sources: Sources,
): Promise<void> {
  const omitted = await restoreOmitted(streams, file, sources);
  await streams.read(readRecording(file));
  streams.ledger.reread = async function* (): AsyncGenerator<Uint8Array> {
    for (const found of omitted) yield* messagesOf(found);
    yield* readRecording(file);
  };
}
