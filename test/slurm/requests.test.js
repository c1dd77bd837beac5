// What is asked of Slurm's commands, with no Isabelle.
import { chmodSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { isPassingRefusal } from '../../dist/daemon/slurm/commands.js';
import { Job } from '../../dist/daemon/slurm/job.js';
import { sizesFrom } from '../../dist/daemon/slurm/nodes.js';
import { SbatchOptions } from '../../dist/daemon/slurm/sbatch-options.js';
import { ROOT, scratchDirectory } from '../support/cli.js';
import { writeTree } from '../support/files.js';
import { describeWithCluster } from './support.js';

const scratch = scratchDirectory();
let count = 0;

/** Evaluates a function body in a process with this environment, which Slurm's commands inherit. */
async function evaluate(env, body) {
  const modules = ['commands', 'job', 'job-files', 'nodes', 'resources'];
  const directory = join(scratch, String(count++));
  mkdirSync(directory);
  const program = `
    for (const name of ${JSON.stringify(modules)})
      Object.assign(globalThis, await import(\`\${process.argv[1]}/\${name}.js\`));
    const directory = process.cwd();
    console.log(JSON.stringify((await (async () => { ${body} })()) ?? null));`;
  const args = ['--input-type=module', '-e', program, join(ROOT, 'dist/daemon/slurm')];
  return JSON.parse((await execa(process.execPath, args, { env, cwd: directory })).stdout);
}

describeWithCluster('a request that is cut down', env => {
  test.each([
    ['reserved', { cores: 3, megabytes: 8000 }],
    ['capped', { cores: 2, megabytes: 3000 }],
    ['shares', { cores: 3, megabytes: 6000 }],
  ])('is the most that the partition %s takes', async (partition, most) => {
    const body = `return fitted({ cores: 64, megabytes: 64000 }, await nodeSizes(), ['${partition}']);`;
    expect(await evaluate(env, body)).toEqual(most);
    const isTaken = async (cores, megabytes) => {
      const args = [
        '-o/dev/null',
        `-p${partition}`,
        `-c${cores}`,
        `--mem=${megabytes}M`,
        '--wrap=:',
      ];
      return !(await execa('sbatch', args, { env, reject: false })).failed;
    };
    expect(await isTaken(most.cores, most.megabytes)).toBe(true);
    expect(await isTaken(most.cores + 1, most.megabytes)).toBe(false);
    expect(await isTaken(most.cores, most.megabytes + 1)).toBe(false);
  });

  test('is found in the queue if sbatch keeps its id to itself', async () => {
    const body = `
      const job = await submitJob('S.tag', ['--quiet', '--hold'], ['--wrap=true']);
      await cancelJobs([job]);
      return [job.id, (await queueByTag()).get('tag').state];`;
    expect(await evaluate(env, body)).toEqual([expect.stringMatching(/^\d+$/), 'CANCELLED']);
  });
});

test("a cluster's limit on memory holds unless the partition has its own", () => {
  const node = 'NodeName=n CPUTot=16 RealMemory=9000 ThreadsPerCore=2 Partitions=a,b';
  const sizes = reserved =>
    sizesFrom(
      [`${node} ${reserved} Reason=not RealMemory=1`],
      ['PartitionName=a MaxMemPerNode=UNLIMITED', 'PartitionName=b MaxMemPerNode=7000'],
      ['MaxMemPerNode           = 5000'],
    ).map(({ cores, megabytes }) => `${cores} ${megabytes}`);
  expect(sizes('CoreSpecCount=2')).toEqual(['12 5000', '12 7000']);
  expect(sizes('CPUSpecList=0-3,8-9')).toEqual(['10 5000', '10 7000']);
});

describe('--sbatch', () => {
  test.each([
    ['--quiet', 'quiet'],
    ['--qui', 'quiet'],
    ['-Q', 'quiet'],
    ['-vQ', 'quiet'],
    ['-HW', 'wait'],
    ['-HOa1-4', 'array'],
    ['--arr=1-4', 'array'],
    ['--dep=afterok:1', 'dependency'],
    ['--job=mine', 'job-name'],
    ['--out=file', 'output'],
    ['--cluster=other', 'clusters'],
    ['--test', 'test-only'],
    ['--wr=true', 'wrap'],
    ['--usage', 'usage'],
  ])('refuses %s as --%s', (option, name) => {
    expect(() => new SbatchOptions([option])).toThrow(`cannot pass --${name}`);
  });

  test('passes what only looks like those', () => {
    const args = ['--wait-all-nodes=1', '--cluster-constraint=x', '-qWQ', '-AWork', '-k', '-Hs'];
    expect(new SbatchOptions(args).args).toEqual(args);
  });

  test('refuses a letter that would take our next option for its value', () => {
    expect(() => new SbatchOptions(['-Ht'])).toThrow('with its value');
  });

  test('notices the partition and the memory in any spelling', () => {
    expect(new SbatchOptions(['--part=long']).partitions).toEqual(['long']);
    expect(new SbatchOptions(['-Hplong']).partitions).toEqual(['long']);
    expect(new SbatchOptions(['--mem-per-c=1G']).memory).toBe('--mem-per-c=1G');
  });
});

test.each([
  ['AssocMaxSubmitJobLimit', true],
  ['AssocGrpSubmitJobsLimit', true],
  ['QOSMaxSubmitJobPerUserLimit', true],
  ['QOSGrpSubmitJobsLimit', true],
  ['MaxSubmitJobsPerAccount', true],
  ['QOSMaxWallDurationPerJobLimit', false],
  ['QOSMaxMemoryPerJob', false],
  ['AssocMaxCpuPerJobLimit', false],
])('the refusal %s passes as jobs end: %s', (reason, passes) => {
  const policy = "accounting/QOS policy (job submit limit, user's size and/or time limits)";
  const message = `sbatch: error: ${reason}; sbatch: error: Batch job submission failed: Job violates ${policy}`;
  expect(isPassingRefusal(message)).toBe(passes);
});

test.each([
  [{}, 'the next one will ask for more'],
  [{ memoryOption: '--mem=2G' }, 'under your --sbatch=--mem=2G: raise that'],
  [{ isAtMemoryLimit: true }, 'with 3000 MB, the most that its partition gives'],
])('the advice on memory under %j', async (more, advice) => {
  const order = { session: 'S', build: {}, resources: { megabytes: 3000 }, ...more };
  const files = { log: 'log', readLog: () => '', readOutcome: () => undefined };
  const job = new Job({ id: '7' }, order, files, undefined, { note() {} });
  await job.update({ id: '7', state: 'OUT_OF_MEMORY' });
  expect(job.epitaph).toContain(advice);
});

describe('with stand-ins for several clusters', () => {
  /** Each command notes its arguments, and then runs its shell text. */
  function standIns(clusters, texts) {
    const bin = join(scratch, String(count++));
    const all = {
      sbatch: '',
      squeue: '',
      scancel: '',
      scontrol: '',
      sacct: '',
      sinfo: '',
      ...texts,
    };
    for (const [name, text] of Object.entries(all)) {
      writeTree(bin, { [name]: `#!/bin/sh\necho "${name} $*" >>'${bin}/calls'\n${text}\n` });
      chmodSync(join(bin, name), 0o755);
    }
    const calls = name =>
      readFileSync(join(bin, 'calls'), 'utf8')
        .split('\n')
        .filter(line => line.startsWith(name));
    return { env: { PATH: bin, SLURM_CLUSTERS: clusters }, calls };
  }
  const squeue = (east, west) =>
    `case $1 in *east) echo '${east}' ;; *west) echo '${west}' ;; esac`;

  test.each(['east,west', 'all'])('each of %s gets only its own ids', async clusters => {
    const { env, calls } = standIns(clusters, {
      sinfo: "printf 'CLUSTER: east\\nPARTITION\\nCLUSTER: west\\nPARTITION\\n'",
      squeue: squeue('7|RUNNING|None|A.one\n8|RUNNING|None|own', '8|PENDING|None|B.two'),
    });
    await evaluate(
      env,
      "const queue = await queueByTag(); await cancelJobs([queue.get('one'), queue.get('two')]);",
    );
    expect(calls('scancel').sort()).toEqual([
      'scancel --clusters=east --quiet 7',
      'scancel --clusters=west --quiet 8',
    ]);
  });

  test("a child goes to its parent's cluster, and sacct is asked there", async () => {
    const { env, calls } = standIns('east,west', { sbatch: "echo '7;west'" });
    const body = `
      const parent = await submitJob('A.one', [], ['script']);
      await accountedState(await submitJob('B.two', [], ['script'], parent));`;
    await evaluate(env, body);
    expect(calls('sbatch')[1]).toMatch(/^sbatch --clusters=west .*afterok:7 script$/);
    expect(calls('sacct')[0]).toMatch(/^sacct --clusters=west --jobs=7/);
  });

  test("a federation's job is followed to the cluster that has started it", async () => {
    const { env } = standIns('', {
      squeue: `case $* in *--sibling*) echo '7|RUNNING|None|A.one' ;; esac
        echo '7|REVOKED|None|A.one'`,
    });
    expect(await evaluate(env, "return (await queueByTag()).get('one').state;")).toBe('RUNNING');
  });

  test.each([
    ['REVOKED', 'RUNNING', { isRunning: true, hasEnded: false }],
    ['RUNNING', 'REVOKED', { isRunning: true, hasEnded: false }],
    ['REVOKED', 'REVOKED', { isRunning: false, hasEnded: true }],
    ['REQUEUE_HOLD', 'REVOKED', { isRunning: false, hasEnded: false }],
  ])('a job that is %s here and %s there', async (east, west, expected) => {
    const rows = [east, west].map(state => `7|${state}|None|A.one`);
    const { env } = standIns('east,west', { squeue: squeue(...rows) });
    const body = `
      const order = { session: 'A', build: {} };
      const files = JobFiles.create(directory, order);
      const job = new Job({ id: '7', cluster: 'east' }, order, files, undefined, { note() {} });
      await job.update((await queueByTag()).get('one'));
      return { isRunning: job.isRunning, hasEnded: job.hasEnded };`;
    expect(await evaluate(env, body)).toEqual(expected);
  });
});
