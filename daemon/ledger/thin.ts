// Owns: a stream that a thin recording names is replaced only by messages that have its hash.
// The name of its session and the place of a file only say where to look.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ProtocolError } from '../../protocol/errors.js';
import { StreamHash } from '../../protocol/frames.js';
import { decodeMessage, type OmittedStream } from '../../protocol/messages.js';
import { readOmitted, readRecording } from '../../protocol/recording.js';
import { readBegin, readSegment, segmentHash } from '../../protocol/segment.js';
import { messageOf, RunError } from '../base/errors.js';
import type { Streams } from './stream.js';

export interface Sources {
  /** The cache directory, unless the run does without it. */
  readonly cache?: string;
  /** Recordings. */
  readonly bases: readonly string[];
}

/** The messages of a recording from `start` up to `end`. */
interface Span {
  readonly file: string;
  readonly start: number;
  readonly end: number;
}

function childrenOf(directory: string, prefix = ''): string[] {
  try {
    return readdirSync(directory)
      .filter(name => name.startsWith(prefix))
      .map(name => join(directory, name));
  } catch {
    return [];
  }
}

function keptSegments(cache: string): string[] {
  return childrenOf(cache, 'isabelle-')
    .flatMap(workspace => childrenOf(join(workspace, 'sessions')))
    .flatMap(session => childrenOf(session))
    .map(build => join(build, 'stream.gz'))
    .filter(file => existsSync(file));
}

async function findSegment(
  cache: string,
  { session, sha256 }: OmittedStream,
): Promise<string | undefined> {
  for (const file of keptSegments(cache)) {
    try {
      if ((await readBegin(file)).session === session && (await segmentHash(file)) === sha256)
        return file;
    } catch {
      // It is damaged, or another run has just deleted it.
    }
  }
  return undefined;
}

/** The streams of a recording, by their hashes. */
async function* spansOf(file: string): AsyncGenerator<[sha256: string, span: Span]> {
  let hash = new StreamHash();
  let start = 0;
  let end = 0;
  for await (const bytes of readRecording(file)) {
    const { type } = decodeMessage(bytes);
    if (type === 'begin') {
      hash = new StreamHash();
      start = end;
    }
    hash.add(bytes);
    end++;
    if (type === 'end') yield [hash.sha256, { file, start, end }];
  }
}

async function indexBases(bases: readonly string[]): Promise<Map<string, Span>> {
  const spans = new Map<string, Span>();
  for (const file of bases) {
    try {
      for await (const [sha256, span] of spansOf(file)) spans.set(sha256, span);
    } catch (error) {
      throw new RunError(`the base ${file} cannot be used: ${messageOf(error)}`);
    }
  }
  return spans;
}

async function* readSpan({ file, start, end }: Span): AsyncGenerator<Uint8Array> {
  let place = 0;
  for await (const bytes of readRecording(file)) {
    if (place >= start) yield bytes;
    place++;
    if (place === end) return;
  }
}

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

function notFound(file: string, { session, sha256 }: OmittedStream, sources: Sources): RunError {
  const inCache = sources.cache ? 'It is not in the cache' : 'The cache is not used';
  const inBases = sources.bases.length > 0 ? ', and no --base has it' : '';
  return new RunError(
    `${file} leaves out session ${session}, whose stream has the SHA-256 ${sha256}. ${inCache}${inBases}. Give --base with a recording that holds this very build of ${session}.`,
  );
}

interface Found {
  readonly named: OmittedStream;
  /** A segment file in the cache, or a part of a base. */
  readonly source: string | Span;
}

/** All are found before any is checked, so that a missing one is told at once. */
async function findOmitted(file: string, sources: Sources): Promise<Found[]> {
  const found: Found[] = [];
  let spans: Map<string, Span> | undefined;
  for (const named of await readOmitted(file)) {
    const segment = sources.cache ? await findSegment(sources.cache, named) : undefined;
    if (!segment) spans ??= await indexBases(sources.bases);
    const source = segment ?? spans?.get(named.sha256);
    if (!source) throw notFound(file, named, sources);
    found.push({ named, source });
  }
  return found;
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
  const omitted = await findOmitted(file, sources);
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
