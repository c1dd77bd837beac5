import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { isacheck, LIVE_CACHE, scratchDirectory } from '../support/cli.js';
import { describeWithSlurm, gate, queue, until, writeProject } from './support.js';

/** The first test to need the private Pure builds it. */
const TIMEOUT = 900_000;
const PROOF = 'lemma same: "PROP A \\<Longrightarrow> PROP A" .';
const GAP = 'lemma gap: "PROP A" sorry';
const ODD_NAME = 'Odd`x`&(y);%j';

describeWithSlurm('check --slurm', env => {
  const scratch = scratchDirectory();
  const commands = [];
  const check = (...args) => {
    commands.push(isacheck(LIVE_CACHE, ['check', ...args], { env, cwd: scratch }));
    return commands.at(-1);
  };
  afterEach(async () => {
    for (const command of commands) command.kill('SIGINT');
    await Promise.all(commands.splice(0));
  });
  const read = name => JSON.parse(readFileSync(join(scratch, name), 'utf8'));
  const verdicts = report =>
    Object.fromEntries(
      report.theorems
        .filter(({ theory }) => theory !== 'Pure')
        .map(({ name, verdict }) => [name, verdict]),
    );

  test(
    'ends as a local run does, with a session that fails and a job that is requeued',
    async () => {
      const { text, reached, open } = gate(join(scratch, 'gate-one'));
      const project = writeProject(join(scratch, 'a `b` & %j; c'), {
        Base: { parent: 'Pure', theories: { Base: `${text}\n${PROOF}\n${GAP}` } },
        [ODD_NAME]: {
          parent: 'Base',
          theories: { Fine: PROOF, Bad: 'lemma bad: "PROP A" by assumption' },
        },
        Below: { parent: ODD_NAME, theories: { Below: PROOF } },
      });
      const flags = name => [
        ...['-o', 'quick_and_dirty', '-D', project],
        ...['--json', `${name}.json`, '--record', `${name}.rec`],
      ];
      const command = check(...flags('slurm'), '--slurm', '--sbatch=--export=PATH,HOME');
      await until(command, () => existsSync(reached));
      const jobs = await queue(env);
      const odd = Object.entries(jobs).find(([name]) => name.startsWith('Odd'))[1];
      expect(odd.dependency).toContain(`afterok:${jobs.Base.id}`);
      expect(jobs.Below.dependency).toContain(`afterok:${odd.id}`);

      // The job has no time to give its lock back, and comes back on the other node.
      const control = (...args) => execa('scontrol', args, { env });
      const { stdout } = await control('listpids', jobs.Base.id, jobs.Base.node);
      const pids = [...stdout.matchAll(/^(\d+) /gm)].map(([, pid]) => Number(pid));
      const isChecker = pid => readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes('slurm-job');
      const checker = pids.filter(pid => existsSync(`/proc/${pid}`)).find(isChecker);
      process.kill(checker, 'SIGSTOP');
      await control('requeuehold', jobs.Base.id);
      process.kill(checker, 'SIGKILL');
      await control('update', `JobId=${jobs.Base.id}`, `ExcNodeList=${jobs.Base.node}`);
      await until(command, async () => (await queue(env)).Base.node === '');
      writeFileSync(open, '');
      await control('release', jobs.Base.id);

      const onSlurm = await command;
      expect(onSlurm.stderr).toContain('Failed to apply initial proof method');
      expect(onSlurm.exitCode).toBe(2);
      expect(verdicts(read('slurm.json'))).toEqual({
        'Base.same': 'verified',
        'Base.gap': 'oracle',
        'Fine.same': 'verified',
      });

      const local = await check(...flags('local'));
      const lasting = name => ({ ...read(name), statistics: undefined });
      expect(lasting('slurm.json')).toEqual(lasting('local.json'));
      expect(local.exitCode).toBe(2);
      const replay = name => isacheck(LIVE_CACHE, ['replay', name], { cwd: scratch });
      const [ours, theirs] = await Promise.all([replay('slurm.rec'), replay('local.rec')]);
      expect(ours.exitCode).toBe(2);
      expect(ours.stderr.replace('slurm.rec', 'local.rec')).toBe(theirs.stderr);
    },
    TIMEOUT,
  );

  test(
    'a second call picks up the jobs, and a killed job costs only its descendants',
    async () => {
      const { text, reached } = gate(join(scratch, 'gate-two'));
      const project = writeProject(join(scratch, 'two'), {
        Victim: { parent: 'Pure', theories: { Victim: text } },
        Heir: { parent: 'Victim', theories: { Heir: PROOF } },
        Other: { parent: 'Pure', theories: { Wanted: PROOF, Unwanted: 'nonsense' } },
      });
      const args = ['-d', project, 'Heir', 'Other.Wanted', '--slurm', '--json', 'two.json'];
      const first = check(...args);
      await until(first, async () => {
        const { Heir, 'Other-to-Wanted': other } = await queue(env);
        return Heir && other;
      });
      const jobs = await queue(env);
      first.kill('SIGKILL');
      await first;

      const second = check(...args);
      let notes = '';
      second.stderr.on('data', chunk => (notes += chunk));
      await until(second, () => notes.includes('Picked up') && existsSync(reached));
      await execa('scancel', [jobs.Victim.id], { env });
      const { exitCode, stderr } = await second;
      expect(stderr).not.toContain('Submitting');
      expect(stderr).toContain(`Job ${jobs.Victim.id} of Victim ended as CANCELLED`);
      expect(exitCode).toBe(2);
      const report = read('two.json');
      expect(verdicts(report)).toEqual({ 'Wanted.same': 'verified' });
      expect(report.notBuilt.map(({ theory }) => theory)).toEqual(['Victim.Victim', 'Heir.Heir']);
      expect(await queue(env)).toEqual({});
    },
    TIMEOUT,
  );

  test(
    'an edited session asks for what its last run needed, and Ctrl-C cancels its job',
    async () => {
      const project = writeProject(join(scratch, 'two'), {
        Other: { parent: 'Pure', theories: { Wanted: GAP } },
      });
      const command = check('-d', project, 'Other.Wanted', '--slurm', '--sbatch=--hold');
      await until(command, async () => Object.keys(await queue(env)).length > 0);
      const jobs = await queue(env);
      command.kill('SIGINT');
      const { exitCode, stderr } = await command;
      expect(Object.keys(jobs)).toEqual(['Other-to-Wanted']);
      // A first run asks for 4G.
      expect(jobs['Other-to-Wanted'].memory).toMatch(/^[12]\d\d\dM$/);
      expect(stderr).toContain('interrupted by SIGINT');
      expect(exitCode).toBe(2);
      expect(await queue(env)).toEqual({});
    },
    TIMEOUT,
  );
});
