import { execa } from 'execa';
import { RunError } from '../base/errors.js';

/** These would hide jobs from squeue and scancel, or make sbatch submit something else. */
const DISTURBING_SETTINGS =
  /^(SQUEUE_|SCANCEL_|SCONTROL_|SINFO_|SACCT_|SBATCH_(ARRAY_INX|WAIT|CLUSTERS)$)/;

/** A cluster's name, or undefined for the one that Slurm's commands take by default. */
export type Cluster = string | undefined;

/** It is out of reach of Ctrl-C, so that no job is submitted without our learning of it. */
export async function ask(
  program: string,
  args: readonly string[],
  cluster?: Cluster,
): Promise<string[]> {
  const settings = Object.entries(process.env).filter(([name]) => !DISTURBING_SETTINGS.test(name));
  const address = cluster === undefined ? [] : [`--clusters=${cluster}`];
  const result = await execa(program, [...address, ...args], {
    env: Object.fromEntries(settings),
    extendEnv: false,
    reject: false,
    detached: true,
    stdin: 'ignore',
  });
  if (result.code === 'ENOENT') {
    throw new RunError(`--slurm needs Slurm's ${program}, which is not on PATH`);
  }
  if (result.failed) {
    const cause = result.stderr?.replace(/\s*\n\s*/g, '; ') || result.shortMessage;
    throw new RunError(`${program} failed: ${cause}`);
  }
  return result.stdout.split('\n').filter(line => line !== '');
}

/** Those to which sbatch may send a job. Each numbers its jobs by itself. */
export async function clusters(): Promise<Cluster[]> {
  const names = process.env.SLURM_CLUSTERS?.split(',').filter(Boolean) ?? [];
  if (names.length === 0) return [undefined];
  if (!names.includes('all')) return names;
  const lines = await ask('sinfo', ['--format=%P'], 'all');
  const found = lines.flatMap(line => /^CLUSTER: (\S+)$/.exec(line)?.[1] ?? []);
  if (found.length === 0) throw new RunError('sinfo names no cluster: list them in SLURM_CLUSTERS');
  return found;
}
