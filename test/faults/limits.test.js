import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ledger } from '../../dist/daemon/ledger/ledger.js';
import { Streams } from '../../dist/daemon/ledger/stream.js';
import { Pool } from '../../dist/daemon/pool/pool.js';
import { MAX_SESSION_DEPTH, MAX_THEORIES } from '../../dist/protocol/limits.js';
import { encodeMessage } from '../../dist/protocol/messages.js';
import { isacheck, scratchDirectory } from '../support/cli.js';
import {
  A,
  addExplosion,
  addWideSort,
  explodingTerm,
  goodStream,
  IDENTITY,
} from '../support/samples.js';
import { checkFrames, StreamBuilder } from '../support/streams.js';
import { appt, imp, pLemma } from '../support/trees.js';

const scratch = scratchDirectory();

async function check(stream, limits) {
  const pool = new Pool(1, limits);
  return (await checkFrames(pool, stream.frames()).finally(() => pool.close())).report.theorems;
}

test.each([
  [
    'a small term with a huge normal form',
    '--proof-memory',
    addExplosion,
    { seconds: 100, megabytes: 16 },
  ],
  [
    'a loop that looks at no clock',
    '--proof-timeout',
    addWideSort,
    { seconds: 1, megabytes: 1024 },
  ],
])('%s is unchecked under %s, and its neighbours are verified', async (_, flag, add, limits) => {
  const stream = add(goodStream());
  stream.fact(0, 'after', imp(A, A), IDENTITY);
  expect(await check(stream, limits)).toMatchObject([
    { verdict: 'verified' },
    { verdict: 'unchecked', reason: expect.stringContaining(flag) },
    { verdict: 'verified' },
  ]);
});

test('a proof that reached a limit is counted, even where an oracle hides it', async () => {
  const stream = new StreamBuilder();
  const term = explodingTerm();
  const cites = [
    stream.lemma(0, '', imp(A, A), { oracle: 'guess' }),
    stream.lemma(0, '', imp(term, term), IDENTITY),
  ];
  stream.fact(0, 'hidden', imp(A, A), { ...IDENTITY, cites });
  const pool = new Pool(1, { seconds: 100, megabytes: 16 });
  const { report, verdicts } = await checkFrames(pool, stream.frames()).finally(() => pool.close());
  expect([verdicts.hidden, report.statistics.failedProofs]).toEqual(['oracle', 1]);
});

test('a long chain of tainted theorems is shortened, and still names the one at fault', async () => {
  const stream = new StreamBuilder();
  const citing = lemma => ({ proof: appt(pLemma(0), null), cites: [lemma] });
  let last = stream.lemma(0, 'gap', A, { oracle: 'Pure.skip_proof' });
  for (let i = 0; i < 1000; i++) last = stream.lemma(0, `step${i}`, A, citing(last));
  stream.fact(0, 'last', A, citing(last));
  const [{ verdict, chain }] = await check(stream);
  expect([verdict, chain.length, chain[0], ...chain.slice(-2)]).toEqual([
    'tainted',
    252,
    'step999',
    '…',
    'gap',
  ]);
});

test('a chain of sessions has a limit', async () => {
  const frames = Array.from({ length: MAX_SESSION_DEPTH + 2 }, (_, i) => [
    {
      type: 'begin',
      version: 1,
      isabelle: '',
      session: `S${i}`,
      parent: i === 0 ? null : `S${i - 1}`,
    },
    { type: 'end', theories: 0, lemmas: 0, facts: 0 },
  ])
    .flat()
    .map(message => Buffer.from(encodeMessage(message)));
  await expect(new Streams(new Ledger({ workers: 1 })).read(frames)).rejects.toThrow(
    `session S${MAX_SESSION_DEPTH + 1} has more than`,
  );
});

test('the number of theories has a limit', async () => {
  const stream = new StreamBuilder();
  for (let i = 0; i < MAX_THEORIES; i++) stream.theory(`T${i}`, [0]);
  // Real workers would need a gigabyte for these theories, and the ledger counts them alone.
  const idle = {
    workers: 1,
    run: async (_log, _chunks, jobs) => jobs.map(() => ({ outcome: { status: 'well-formed' } })),
  };
  await expect(new Streams(new Ledger(idle)).read(stream.frames())).rejects.toThrow(
    `more than ${MAX_THEORIES} theories`,
  );
});

test('a stream that would fill the heap ends the run with a message', async () => {
  const stream = new StreamBuilder(),
    file = join(scratch, 'many.rec');
  const missing = () => randomBytes(100).toString('hex') + 'x'.repeat(10_000);
  for (let i = 0; i < 10_000; i++)
    stream.messages.push({
      type: 'fact',
      theory: 0,
      name: `f${i}`,
      unnamed: false,
      file: '',
      line: i,
      missing: missing(),
    });
  writeFileSync(file, stream.recording());
  const run = await isacheck(scratch, ['replay', '--no-cache', '--workers', '1', file], {
    env: { NODE_OPTIONS: '--max-old-space-size=80' },
    stdout: 'ignore',
  });
  expect(run).toMatchObject({
    exitCode: 2,
    stderr: expect.stringMatching(/^isacheck: the stream is too large.*$/),
  });
});
