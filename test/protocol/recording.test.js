import { randomBytes } from 'node:crypto';
import { lstatSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { ProtocolError } from '../../dist/protocol/errors.js';
import { encodeRecording, readRecording } from '../../dist/protocol/recording.js';
import { SegmentWriter } from '../../dist/daemon/recordings/segment-writer.js';
import { writeRecording } from '../../dist/daemon/recordings/recording-writer.js';
import { scratchDirectory } from '../support/cli.js';
import { goodStream } from '../support/samples.js';

const scratch = scratchDirectory();
const frames = goodStream().frames();
const recording = encodeRecording(frames);
const header = recording.subarray(0, 16);

async function read(bytes) {
  const file = join(scratch, 'test.rec'),
    found = [];
  writeFileSync(file, bytes);
  for await (const frame of readRecording(file)) found.push(frame);
  return found;
}

test('segments are joined into a recording, which is written through a link', async () => {
  const [segment, link, target] = ['segment.gz', 'link.rec', 'target.rec'].map(name =>
    join(scratch, name),
  );
  const writer = new SegmentWriter(segment);
  for (const frame of frames) await writer.write(frame);
  await writer.finish();
  writeFileSync(target, '');
  symlinkSync(target, link);
  await writeRecording(link, [segment, segment], true);
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect(await read(readFileSync(target))).toEqual([...frames, ...frames]);
});

test('a recording that is cut off at any byte is refused', async () => {
  for (let length = 1; length < recording.length; length++)
    await expect(read(recording.subarray(0, length))).rejects.toThrow('cut off');
});

test('a flipped bit in any byte is refused, or changes no message', async () => {
  for (let at = 0; at < recording.length; at++) {
    const result = await read(
      Buffer.from(recording).fill(recording[at] ^ (1 << (at % 8)), at, at + 1),
    ).catch(error => error);
    if (!(result instanceof ProtocolError)) expect(result).toEqual(frames);
  }
});

test.each([
  ['the file is empty', Buffer.alloc(0)],
  ['not an isacheck recording', gzipSync('hello')],
  ['format version 2', Buffer.from(recording).fill(2, 15, 16)],
  ['data follows its end', Buffer.concat([recording, recording.subarray(16)])],
  ['a message is larger than', Buffer.concat([header, gzipSync(Buffer.alloc(4, 0xff))])],
  ['expands more than 200 times', encodeRecording([Buffer.alloc(40 * 2 ** 20)])],
])('refused: %s', async (cause, bytes) => {
  await expect(read(bytes)).rejects.toThrow(cause);
});

test('a frame may straddle the chunks of the decompressor at any byte', async () => {
  const noise = randomBytes(2 ** 21);
  for (let short = 0; short <= 12; short++) {
    const messages = [noise.subarray(0, 2 ** 20 - 4 - short), Buffer.from('abc'), noise];
    const found = await read(encodeRecording(messages));
    expect(found.map((frame, i) => frame.equals(messages[i]))).toEqual([true, true, true]);
  }
});
