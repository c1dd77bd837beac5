// Looks for the streams that a thin recording leaves out. The ledger checks the hash of what is found.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { StreamHash } from '../../protocol/frames.js';
import { decodeMessage, type OmittedStream } from '../../protocol/messages.js';
import { readRecording } from '../../protocol/recording.js';
import { readBegin } from '../../protocol/segment.js';
import { listing } from '../base/paths.js';
import { messageOf, RunError } from '../base/errors.js';
import { segmentHash } from '../cache/segment-hash.js';

export interface Sources {
  /** The cache directory, unless the run does without it. */
  readonly cache?: string;
  /** Recordings. */
  readonly bases: readonly string[];
}

/** The messages of a recording from `start` up to `end`. */
export interface Span {
  readonly file: string;
  readonly start: number;
  readonly end: number;
}

function childrenOf(directory: string, prefix = ''): string[] {
  return listing(directory)
    .filter(name => name.startsWith(prefix))
    .map(name => join(directory, name));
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

export async function* readSpan({ file, start, end }: Span): AsyncGenerator<Uint8Array> {
  let place = 0;
  for await (const bytes of readRecording(file)) {
    if (place >= start) yield bytes;
    place++;
    if (place === end) return;
  }
}

function notFound(file: string, { session, sha256 }: OmittedStream, sources: Sources): RunError {
  const inCache = sources.cache ? 'It is not in the cache' : 'The cache is not used';
  const inBases = sources.bases.length > 0 ? ', and no --base has it' : '';
  return new RunError(
    `${file} leaves out session ${session}, whose stream has the SHA-256 ${sha256}. ${inCache}${inBases}. Give --base with a recording that holds this very build of ${session}.`,
  );
}

/** For the recording `file`. What it finds is a segment file in the cache, or a part of a base. */
export function streamFinder(
  file: string,
  sources: Sources,
): (named: OmittedStream) => Promise<string | Span> {
  let spans: Map<string, Span> | undefined;
  return async named => {
    const segment = sources.cache ? await findSegment(sources.cache, named) : undefined;
    if (segment) return segment;
    spans ??= await indexBases(sources.bases);
    const span = spans.get(named.sha256);
    if (!span) throw notFound(file, named, sources);
    return span;
  };
}
