import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeRecording } from '../../dist/daemon/recordings/recording-writer.js';
import { isacheck, scratchDirectory } from '../support/cli.js';
import { readJson } from '../support/files.js';
import { A } from '../support/samples.js';
import { sessionStream, writeSegment } from '../support/sessions.js';
import { appt, pAxm, pLemma } from '../support/trees.js';

const scratch = scratchDirectory();
const [cache, empty, thin, full, other, json] = [
  'cache',
  'empty',
  'thin.rec',
  'full.rec',
  'other.rec',
  'out.json',
].map(name => join(scratch, name));
let segments;

function library(evidence) {
  const stream = sessionStream('Lib');
  stream.lemma(stream.theory('Lib.Base', [0], { axioms: [['Lib.ax', A]] }), 'all', A, evidence);
  return stream;
}

const keep = (build, stream) =>
  writeSegment(join(cache, 'isabelle-x/sessions/Lib', build, 'stream.gz'), stream.frames());
const run = (directory, ...args) => isacheck(directory, [...args, '--workers', '1']);

beforeAll(async () => {
  const base = library({ proof: appt(pAxm('Lib.ax'), null) });
  const own = sessionStream('Own', base);
  own.fact(own.theory('Own.Top', [1]), 'goal', A, { proof: appt(pLemma(0), null), cites: [0] });
  segments = [await keep('b', base), await writeSegment(join(scratch, 'own.gz'), own.frames())];
  await writeRecording(other, [await keep('a', library({ oracle: 'Pure.skip_proof' }))], true);
  await writeRecording(full, segments, true);
  const conclusion = { type: 'run', selected: ['Own'], absent: [] };
  await writeRecording(thin, segments, true, { omit: 1, run: conclusion });
});

test('only a thin recording has version 2', () => {
  expect([full, thin].map(file => readFileSync(file).readUInt32BE(12))).toEqual([1, 2]);
});

test('a stream is left out only with its ancestors', async () => {
  await expect(
    writeRecording(join(scratch, 'gap.rec'), segments, true, { omit: [segments[1]] }),
  ).rejects.toThrow('session Own cannot be left out unless its parent Lib is');
});

test('the named stream is found in the cache, beside another of its name', async () => {
  expect(await run(cache, 'replay', thin, '--json', json)).toMatchObject({ exitCode: 0 });
  expect(readJson(json).summary.verified).toBe(1);
  const { stdout } = await run(cache, 'audit', thin, 'goal', '--proof', '--allow', 'Lib.ax');
  expect(stdout).toContain('theorem all');
  expect(stdout).not.toContain('no steps');
});

test('a full recording serves as its base', async () => {
  const { exitCode } = await run(empty, 'replay', thin, '--base', other, '--base', full);
  expect(exitCode).toBe(0);
});

test('another build of the session does not', async () => {
  expect(await run(empty, 'replay', thin, '--base', other)).toMatchObject({
    exitCode: 2,
    stderr: expect.stringMatching(/thin.rec leaves out session Lib, .* Give --base/),
  });
});
