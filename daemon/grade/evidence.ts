// Owns: the stream of a built answer is one session, and it continues the base that we checked.
import { join } from 'node:path';
import { ProtocolError } from '../../protocol/errors.js';
import { StreamHash } from '../../protocol/frames.js';
import { decodeMessage, type RunMessage } from '../../protocol/messages.js';
import { readRecording } from '../../protocol/recording.js';
import { readBegin, readSegment } from '../../protocol/segment.js';
import { segmentHash } from '../cache/segment-hash.js';
import { SegmentWriter } from '../recordings/segment-writer.js';
import type { Streams } from '../ledger/stream.js';
import { restoreOmitted } from '../ledger/thin.js';
import type { Sources as Stores } from '../recordings/stream-finder.js';

export const TASK_STREAM = 'Grading-task';
export const ANSWER_STREAM = 'Grading-answer';

/** A task that has been read, as files that no answer can write. */
export interface TaskEvidence {
  /** A recording, whose omitted streams come first. */
  readonly recording?: string;
  /** Parents first. The first use of each leaves a snapshot for the later ones. */
  readonly segments: readonly string[];
  readonly run?: RunMessage;
}

export type AnswerEvidence =
  | { readonly recording: string }
  /** `base` are segments, parents first. */
  | { readonly stream: string; readonly base: readonly string[] };

/** Writes each stream of a task's recording to a segment file. */
export async function splitRecording(recording: string, directory: string): Promise<TaskEvidence> {
  const segments: string[] = [];
  let run: RunMessage | undefined;
  let writer: SegmentWriter | undefined;
  try {
    for await (const bytes of readRecording(recording)) {
      const message = decodeMessage(bytes);
      if (message.type === 'run' && !writer) {
        run = { ...message, absent: [...(run?.absent ?? []), ...message.absent] };
        continue;
      }
      if (!writer) segments.push(join(directory, `segment-${segments.length}.gz`));
      writer ??= new SegmentWriter(segments[segments.length - 1]);
      await writer.write(bytes);
      if (message.type !== 'end') continue;
      await writer.finish();
      writer = undefined;
    }
    if (writer) throw new ProtocolError('the recording is cut off');
  } finally {
    await writer?.discard();
  }
  return { recording, segments, run };
}

export async function readTask(
  streams: Streams,
  task: TaskEvidence,
  stores: Stores,
): Promise<void> {
  if (task.recording !== undefined) await restoreOmitted(streams, task.recording, stores);
  for (const segment of task.segments) await streams.restore(segment);
  if (task.run) streams.conclude(task.run);
  await streams.ledger.settled();
}

async function* oneSession(file: string, parent: string): AsyncGenerator<Uint8Array> {
  let state: 'new' | 'open' | 'ended' = 'new';
  for await (const bytes of readSegment(file)) {
    const message = decodeMessage(bytes);
    const isBegin =
      message.type === 'begin' && message.session === ANSWER_STREAM && message.parent === parent;
    if (state === 'new' && !isBegin) throw new ProtocolError(`it does not continue ${parent}`);
    if (state === 'ended') throw new ProtocolError('it goes on after its end');
    state = message.type === 'end' ? 'ended' : 'open';
    yield bytes;
  }
}

/** `streams` is empty, or holds a task that was built on the same base. */
export async function readBuilt(
  streams: Streams,
  file: string,
  base: readonly string[],
): Promise<void> {
  if (streams.all.length === 0) for (const segment of base) await streams.restore(segment);
  const { session } = await readBegin(base[base.length - 1]);
  await streams.read(oneSession(file, session));
}

/** The leading streams of a recording that are among these segments, and their count of messages. */
async function knownStart(
  recording: string,
  segments: readonly string[],
): Promise<{ known: string[]; count: number }> {
  const hashes = await Promise.all(segments.map(segmentHash));
  const start = { known: [] as string[], count: 0 };
  let hash = new StreamHash();
  let count = 0;
  for await (const bytes of readRecording(recording)) {
    hash.add(bytes);
    count++;
    if (decodeMessage(bytes).type !== 'end') continue;
    if (!hashes.includes(hash.sha256)) break;
    start.known.push(segments[hashes.indexOf(hash.sha256)]);
    start.count = count;
    hash = new StreamHash();
  }
  return start;
}

/** The streams that it has in common with the task are not checked again. */
export async function readRecorded(
  streams: Streams,
  recording: string,
  task: TaskEvidence,
  stores: Stores,
): Promise<void> {
  await restoreOmitted(streams, recording, stores);
  const { known, count } = await knownStart(recording, task.segments);
  for (const segment of known) await streams.restore(segment);
  async function* rest(): AsyncGenerator<Uint8Array> {
    let place = 0;
    for await (const bytes of readRecording(recording)) {
      if (place >= count) yield bytes;
      place++;
    }
  }
  await streams.read(rest());
}
