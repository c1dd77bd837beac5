import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { closeSync, existsSync, openSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ledger } from '../../dist/daemon/ledger/ledger.js';
import { Streams } from '../../dist/daemon/ledger/stream.js';
import { Pool } from '../../dist/daemon/pool/pool.js';
import { openDatabase } from '../../dist/daemon/cache/database.js';
import { SegmentWriter } from '../../dist/daemon/recordings/segment-writer.js';
import { writeRecording } from '../../dist/daemon/recordings/recording-writer.js';
import { EXAMPLE_RECORDING, isacheck, MAIN, scratchDirectory } from '../support/cli.js';
import { readJson, until } from '../support/files.js';
import { addWideSort, goodStream } from '../support/samples.js';

const scratch = scratchDirectory();
const json = join(scratch, 'report.json');
const replay = (cache, file) =>
  isacheck(join(scratch, cache), ['replay', '--workers', '1', '--json', json, file]);

function save(name, stream) {
  writeFileSync(join(scratch, name), stream.recording());
  return join(scratch, name);
}

test('a killed worker fails the run, keeps finished verdicts, and is replaced', async () => {
  const pool = new Pool(1);
  const ledger = new Ledger(pool);
  await new Streams(ledger).read(addWideSort(goodStream(500)).frames());
  const settled = ledger.settled().catch(error => error);
  await until(() => ledger.settledCount > 0);
  await pool.threads[0].terminate();
  expect((await settled).message).toContain('a worker failed');
  expect([ledger.facts[0].entry.verdict, ledger.facts.at(-1).entry.verdict]).toEqual([
    'verified',
    undefined,
  ]);
  const next = new Ledger(pool);
  await new Streams(next).read(goodStream().frames());
  await next.settled().finally(() => pool.close());
  expect(next.facts[0].entry.verdict).toBe('verified');
});

test.each([
  [
    'SIGINT',
    {
      exitCode: 2,
      stderr: 'isacheck: interrupted by SIGINT',
      stdout: expect.stringMatching(/Incomplete run: [1-9]\d* verified/),
    },
  ],
  ['SIGKILL', { signal: 'SIGKILL', stdout: '' }],
])('after %s in mid-run the next run has the finished proofs', async (signal, ending) => {
  const database = openDatabase(join(scratch, signal, 'proofs-1.lmdb'));
  const running = replay(signal, save('slow.rec', addWideSort(goodStream(500))));
  await until(() => database.getCount() > 1);
  await database.close();
  running.kill(signal);
  expect(await running).toMatchObject(ending);
  expect(await replay(signal, save('quick.rec', goodStream(500)))).toMatchObject({ exitCode: 0 });
  expect(readJson(json).statistics.cachedProofs).toBeGreaterThan(0);
});

(existsSync('/dev/full') ? describe : describe.skip)('a full disk', () => {
  const DEVICE = '/dev/full';

  function full(name) {
    symlinkSync(DEVICE, join(scratch, name));
    return join(scratch, name);
  }

  test('under a report', async () => {
    const run = await isacheck(scratch, [
      'replay',
      '--no-cache',
      '--workers',
      '1',
      '--json',
      full('full.json'),
      EXAMPLE_RECORDING,
    ]);
    expect(run).toMatchObject({
      exitCode: 2,
      stderr: expect.stringMatching(/full.json cannot be written: ENOSPC/),
    });
  });

  test('under standard output', () => {
    const output = openSync(DEVICE, 'w');
    const run = spawnSync(
      process.execPath,
      [MAIN, 'replay', '--no-cache', '--workers', '1', EXAMPLE_RECORDING],
      { stdio: ['ignore', output, 'pipe'], encoding: 'utf8' },
    );
    closeSync(output);
    expect(run).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^isacheck: ENOSPC.*\n$/),
    });
  });

  test('under a recording', async () => {
    await expect(writeRecording(full('full.rec'), [], true)).rejects.toThrow(
      'full.rec cannot be written: ENOSPC',
    );
  });

  test('under the kept stream of a session', async () => {
    full('segment.partial');
    const writer = new SegmentWriter(join(scratch, 'segment'));
    await expect(writer.write(randomBytes(8 * 2 ** 20))).rejects.toThrow(
      'segment cannot be written: ENOSPC',
    );
    await writer.discard();
    expect(existsSync(join(scratch, 'segment'))).toBe(false);
  });
});

test('no worker requires an ES module, since Node aborts if a thread is ended meanwhile', async () => {
  const spy = join(scratch, 'spy.cjs');
  writeFileSync(
    spy,
    `
    const Module = require('node:module'), { writeSync } = require('node:fs'), { types } = require('node:util'), load = Module._load;
    if (!require('node:worker_threads').isMainThread) Module._load = (...args) => {
      const loaded = load(...args);
      writeSync(2, types.isModuleNamespaceObject(loaded) ? 'esm\\n' : 'commonjs\\n');
      return loaded;
    };`,
  );
  const args = ['replay', '--workers', '1', save('loading.rec', goodStream())];
  const { exitCode, stderr } = await isacheck(join(scratch, 'loading'), args, {
    env: { NODE_OPTIONS: `--require ${JSON.stringify(spy)}` },
  });
  expect([exitCode, new Set(stderr.split('\n'))]).toEqual([0, new Set(['commonjs'])]);
});
