// Streams that continue one another, and their segment files.
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { SegmentWriter } from '../../dist/daemon/recordings/segment-writer.js';
import { StreamBuilder } from './streams.js';

/** A builder whose numbers go on from those of `parent`. Its theories belong to `session`. */
export function sessionStream(session, parent) {
  const stream = new StreamBuilder();
  const theory = stream.theory.bind(stream);
  stream.theory = (name, parents, declarations) =>
    theory(name, parents, { session, ...declarations });
  if (parent) {
    stream.messages.length = 1;
    stream.counts = { ...parent.counts };
  }
  Object.assign(stream.messages[0], { session, parent: parent?.messages[0].session ?? null });
  return stream;
}

export async function writeSegment(file, frames) {
  mkdirSync(dirname(file), { recursive: true });
  const writer = new SegmentWriter(file);
  for (const frame of frames) await writer.write(frame);
  await writer.finish();
  return file;
}
