import {
  appendFileSync,
  cpSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { Pool } from '../../dist/daemon/pool/pool.js';
import { ProofCache } from '../../dist/daemon/cache/proof-cache.js';
import { EXAMPLE_RECORDING, isacheck, ROOT, scratchDirectory } from '../support/cli.js';
import { readJson, writeTree } from '../support/files.js';
import { A } from '../support/samples.js';
import { checkFrames, StreamBuilder } from '../support/streams.js';
import { appt, imp, pAxm, pLemma } from '../support/trees.js';

const FILE = 'proofs-1.lmdb';
const scratch = scratchDirectory();

describe('a damaged store', () => {
  let whole;

  beforeAll(async () => {
    const store = new ProofCache(join(scratch, 'whole'));
    for (let i = 0; i < 2000; i++)
      store.put(`key ${i}`, [i === 7 ? 'Theory.choice' : 'Theory.other']);
    await store.close();
    whole = readFileSync(join(scratch, 'whole', FILE));
  });

  test.each([
    ['another kind of file', () => 'not a store\n'.repeat(5000)],
    ['cut off', () => whole.subarray(0, whole.length / 2)],
    ['overwritten after its header', () => Buffer.from(whole).fill(0xa5, 2 * 16_384)],
  ])('%s: exit 2 and one line that names it', async (name, content) => {
    const cache = writeTree(join(scratch, name), { [FILE]: content() });
    const { exitCode, stderr } = await isacheck(cache, [
      'replay',
      '--workers',
      '1',
      EXAMPLE_RECORDING,
    ]);
    expect({ exitCode, lines: stderr.split('\n') }).toEqual({
      exitCode: 2,
      lines: [expect.stringContaining(`the store ${join(cache, FILE)} cannot be opened`)],
    });
  });

  test('a changed name of an axiom is a miss', async () => {
    const store = new ProofCache(
      writeTree(join(scratch, 'changed'), {
        [FILE]: Buffer.from(whole.toString('latin1').replaceAll('choice', 'choose'), 'latin1'),
      }),
    );
    expect([store.get('key 7'), store.get('key 8')]).toEqual([undefined, ['Theory.other']]);
    await store.close();
  });
});

test('a store is probed unless it is as the last run left it', async () => {
  const directory = join(scratch, 'marked');
  const written = async () => {
    const store = new ProofCache(directory);
    await store.close();
    return statSync(join(directory, FILE), { bigint: true }).mtimeNs;
  };
  // Only the probe writes here.
  const first = await written();
  expect(await written()).toBe(first);
  writeFileSync(join(directory, FILE), 'not a store\n'.repeat(5000));
  expect(() => new ProofCache(directory)).toThrow('cannot be opened');
});

test('runs share a cache from its first moment', async () => {
  const args = ['replay', '--workers', '1', EXAMPLE_RECORDING];
  const runs = await Promise.all([1, 2, 3].map(() => isacheck(join(scratch, 'common'), args)));
  expect(runs).toMatchObject(Array(3).fill({ exitCode: 0, stderr: '' }));
});

describe('a cached proof', () => {
  const pool = new Pool(1);
  afterAll(() => pool.close());

  /** The fact's own message is the same whatever the axiom and the lemma are. */
  async function check({
    axiom = A,
    lemma = A,
    evidence = { proof: appt(pAxm('Base.ax'), null) },
  }) {
    const stream = new StreamBuilder();
    const base = stream.theory('Base', [0], { axioms: [['Base.ax', axiom]] });
    const cites = [stream.lemma(base, 'lemma', lemma, evidence)];
    stream.fact(stream.theory('Own', [base]), 'fact', A, { proof: appt(pLemma(0), null), cites });
    const store = new ProofCache(join(scratch, 'keys'));
    const { verdicts, ledger } = await checkFrames(pool, stream.frames(), { cache: store }).finally(
      () => store.close(),
    );
    return [verdicts.fact, ledger.cachedCount];
  }

  beforeAll(() => check({}));

  test.each([
    ['is used if nothing has changed', {}, ['verified', 2]],
    ['is not used after a change of an axiom', { axiom: imp(A, A) }, ['tainted', 0]],
    ["is not used after a change of a lemma's statement", { lemma: imp(A, A) }, ['rejected', 0]],
    [
      "is not used after a change of a lemma's proof",
      { evidence: { oracle: 'Pure.skip_proof' } },
      ['tainted', 0],
    ],
  ])('%s', async (_, change, expected) => {
    expect(await check(change)).toEqual(expected);
  });

  test('is not used after a change of the kernel', async () => {
    const copy = join(scratch, 'package');
    for (const name of ['dist', 'package.json'])
      cpSync(join(ROOT, name), join(copy, name), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
    const cached = async () => {
      const args = [
        join(copy, 'dist/daemon/cli/main.js'),
        'replay',
        '--workers',
        '1',
        '--json',
        join(copy, 'out.json'),
        EXAMPLE_RECORDING,
      ];
      await execa(process.execPath, args, { env: { ISACHECK_CACHE: join(copy, 'cache') } });
      return readJson(join(copy, 'out.json')).statistics.cachedProofs;
    };
    await cached();
    expect(await cached()).toBeGreaterThan(0);
    appendFileSync(join(copy, 'dist/daemon/kernel/replay.js'), '\n');
    expect(await cached()).toBe(0);
  });
});
