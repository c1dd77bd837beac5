import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import {
  Claim,
  expireClaims,
  isClaimed,
  tagClaims,
} from '../../dist/daemon/isabelle/builds/claim.js';
import { History } from '../../dist/daemon/slurm/history.js';
import { fitted, resourcesAfter } from '../../dist/daemon/slurm/resources.js';
import { SbatchOptions } from '../../dist/daemon/slurm/sbatch-options.js';
import { criticalPath, estimate, secondsOn } from '../../dist/scripts/bench/schedule.js';
import { isacheck, scratchDirectory } from '../support/cli.js';

const scratch = scratchDirectory();

describe('flags', () => {
  test.each([
    [['--slurm', '--no-cache'], '--slurm cannot go with --no-cache'],
    [['--sbatch=--hold'], '--sbatch needs --slurm'],
  ])('%j is refused', async (flags, message) => {
    const { exitCode, stderr } = await isacheck(scratch, ['check', 'FOL', ...flags]);
    expect(stderr).toContain(message);
    expect(exitCode).toBe(2);
  });

  test.each([
    ['long', 'takes one option'],
    ['-p long', 'takes one option'],
    ['--time 5', 'takes one option'],
    ['-Jmine', 'cannot pass --job-name'],
    ['--array=1-4', 'cannot pass --array'],
    ['--clusters=other', 'SLURM_CLUSTERS'],
  ])('--sbatch=%s is refused', (option, message) => {
    expect(() => new SbatchOptions([option])).toThrow(message);
  });

  test("the user's partitions and memory are noticed", () => {
    const options = new SbatchOptions(['-pshort', '--partition=a,b', '--mem-per-cpu=2G']);
    expect(options.partitions).toEqual(['a', 'b']);
    expect(options.setsMemory).toBe(true);
    expect(new SbatchOptions(['--mem-bind=local']).setsMemory).toBe(false);
  });
});

describe('resources', () => {
  const sizes = [
    { partition: 'small', isDefault: true, cores: 16, megabytes: 4000 },
    { partition: 'small', isDefault: true, cores: 2, megabytes: 8000 },
    { partition: 'big', isDefault: false, cores: 64, megabytes: 64_000 },
  ];
  const wanted = resourcesAfter({ seconds: 1, cores: 3, megabytes: 8000 }, true);

  test('follow the last run, with room to spare', () => {
    expect(wanted).toEqual({ cores: 3, megabytes: 11_024 });
  });

  test('fit one node of the partition', () => {
    expect(fitted(wanted, sizes, [])).toEqual({ cores: 2, megabytes: 8000 });
    expect(fitted(wanted, sizes, ['big'])).toEqual(wanted);
    expect(fitted(wanted, [], [])).toEqual(wanted);
  });
});

test("a dead job's claims expire, and no others", () => {
  const directory = join(scratch, 'locks');
  mkdirSync(directory);
  const tags = ['dead', 'alive', ''];
  const claims = tags.map(tag => {
    tagClaims(tag);
    return Claim.take(join(directory, `lock-${tag}`), 900);
  });
  expireClaims(directory, 'dead');
  expect(tags.map(tag => isClaimed(join(directory, `lock-${tag}`), 900))).toEqual([
    false,
    true,
    true,
  ]);
  for (const claim of claims) claim.release();
});

describe('after its job, a session that is still out of date', () => {
  const plan = [
    { name: 'A', original: { parent: 'Pure' } },
    { name: 'B', original: { parent: 'A' } },
  ];
  const failure = parent => ({ isOwn: true, advice: [], parent, hasStream: true });

  function after(...jobs) {
    const noted = [];
    const kept = new Map([['Pure', { id: 'now' }]]);
    const builds = {
      kept,
      parentOf: ({ original }) => kept.get(original.parent),
      usageOf: () => undefined,
      identityOf: ({ name }) => name,
      cache: { noteUsage: (...note) => noted.push(note) },
    };
    const survey = { request: { plan }, builds };
    const history = new History();
    const order = { session: 'A', resources: { cores: 2, megabytes: 3000 } };
    for (const job of jobs) history.add({ order, files: { stream: 'file' }, ...job }, survey);
    return {
      wanted: history.wanted(survey).map(({ name }) => name),
      salvage: history.salvageOf(plan[0], builds),
      advice: [...history.ending(survey).advice],
      noted,
    };
  }

  test('gets a second job if the first succeeded, and no third', () => {
    const built = { state: 'COMPLETED', outcome: 'built' };
    expect(after(built).wanted).toEqual(['A', 'B']);
    expect(after(built, built)).toMatchObject({
      wanted: [],
      advice: [expect.stringContaining('A is out of date after 2 jobs')],
    });
  });

  test("keeps a failure's theories only on the parent's present build", () => {
    expect(after({ state: 'FAILED', outcome: failure('now') })).toMatchObject({
      wanted: [],
      salvage: 'file',
    });
    expect(after({ state: 'FAILED', outcome: failure('before') })).toMatchObject({
      wanted: ['A', 'B'],
      salvage: undefined,
    });
  });

  test("learns nothing of its needs under the user's --mem", () => {
    const order = { session: 'A', memoryOption: '--mem=1G' };
    expect(after({ state: 'OUT_OF_MEMORY', order }).noted).toEqual([]);
  });

  test('asks for twice the memory next time if it ran out', () => {
    expect(after({ state: 'OUT_OF_MEMORY', epitaph: 'why' })).toEqual({
      wanted: [],
      advice: ['why'],
      noted: [['A', { seconds: 0, cores: 2, megabytes: 6000 }]],
    });
  });
});

test('the calculation of a run on several nodes', () => {
  const sizes = [
    { name: 'Pure', logic: 'Pure', lines: 1 },
    { name: 'A', parent: 'Pure', logic: 'A', lines: 100 },
    { name: 'B', parent: 'Pure', logic: 'B', lines: 100 },
    { name: 'C', parent: 'Pure', logic: 'C', lines: 100 },
    { name: 'A2', parent: 'A', logic: 'A', lines: 400 },
  ];
  const tasks = estimate(sizes, new Map(Object.entries({ Pure: 5, A: 10, B: 30 })));
  expect(tasks.map(({ seconds }) => seconds)).toEqual([5, 10, 30, 20, 40]);
  expect(criticalPath(tasks).map(({ name }) => name)).toEqual(['Pure', 'A', 'A2']);
  expect([1, 2, 16].map(nodes => secondsOn(nodes, tasks))).toEqual([105, 75, 55]);
});
