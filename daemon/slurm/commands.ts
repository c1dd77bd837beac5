// All that isacheck asks of Slurm about jobs. docs/cluster.md lists what this assumes of it.
import { RunError } from '../base/errors.js';
import { ask, type Cluster, clusters } from './client.js';

/** In any other state, known to us or not, a job may still run. */
const FINAL_STATES = new Set([
  'BOOT_FAIL',
  'CANCELLED',
  'COMPLETED',
  'DEADLINE',
  'FAILED',
  'NODE_FAIL',
  'OUT_OF_MEMORY',
  'PREEMPTED',
  'REVOKED',
  'TIMEOUT',
]);

const WAITING_STATES = new Set([
  'PENDING',
  'REQUEUED',
  'REQUEUE_FED',
  'REQUEUE_HOLD',
  'RESV_DEL_HOLD',
  'SPECIAL_EXIT',
]);

/**
 * Refusals that pass as jobs end: a limit on the number of submitted jobs, a full controller, and a
 * parent that has just ended. Slurm words every limit of its accounting as "job submit limit, user's
 * size and/or time limits", so only the reason that comes with it tells them apart.
 */
const PASSING_REFUSAL = /(Max|Grp)SubmitJob|temporarily unavailable|Job dependency problem/;

/** An id alone may be that of another job, on another cluster. */
export interface JobAddress {
  readonly id: string;
  readonly cluster: Cluster;
}

export interface QueueEntry extends JobAddress {
  readonly name: string;
  readonly state: string;
  /** Why it waits. */
  readonly reason: string;
}

/** The user's jobs by their tags. An id would not do: a submitter may die before it learns one. */
export type Queue = ReadonlyMap<string, QueueEntry>;

export const isFinal = (state: string): boolean => FINAL_STATES.has(state);
export const isWaiting = (state: string): boolean => WAITING_STATES.has(state);
export const isPassingRefusal = (message: string): boolean => PASSING_REFUSAL.test(message);

const tagOf = (name: string): string => name.replace(/^.*\./, '');

export function labelOf({ id, cluster }: JobAddress): string {
  return cluster === undefined ? id : `${id} on ${cluster}`;
}

/** A job that waits for another goes to the same cluster, since it names that one by its id. */
export async function submitJob(
  name: string,
  options: readonly string[],
  command: readonly string[],
  after?: JobAddress,
): Promise<JobAddress> {
  const dependency = after ? [`--dependency=afterok:${after.id}`] : [];
  const args = ['--parsable', ...options, `--job-name=${name}`, ...dependency, ...command];
  const lines = await ask('sbatch', args, after?.cluster);
  // A site's plugin may print lines of its own, or silence sbatch.
  const match = lines.map(line => /^(\d+)(?:;(\S+))?$/.exec(line)).findLast(Boolean);
  if (match) return { id: match[1], cluster: process.env.SLURM_CLUSTERS ? match[2] : undefined };
  const entry = (await queueByTag()).get(tagOf(name));
  if (!entry) throw new RunError(`sbatch named no job: ${lines.join('; ')}`);
  return entry;
}

async function readQueue(cluster: Cluster): Promise<QueueEntry[]> {
  const args = ['--me', '--all', '--states=all', '--noheader', '--format=%i|%T|%r|%j'];
  // A federation may start a job on another of its clusters, whose ids do not collide with ours.
  // With --federation, the revoked copy here would hide that one.
  const reach = cluster === undefined ? ['--sibling'] : [];
  const rows = (await ask('squeue', [...reach, ...args], cluster)).map(line => line.split('|'));
  return rows.map(([id, state, reason, ...name]) => {
    return { id, cluster, state, reason, name: name.join('|') };
  });
}

/** With the jobs that ended in the last minutes. */
export async function queueByTag(): Promise<Queue> {
  const entries = (await Promise.all((await clusters()).map(readQueue))).flat();
  const queue = new Map<string, QueueEntry>();
  for (const entry of entries) {
    // A federation revokes the copies of a job but for the one that runs.
    const tag = tagOf(entry.name);
    if (entry.state !== 'REVOKED' || !queue.has(tag)) queue.set(tag, entry);
  }
  return queue;
}

/** How a job ended that squeue has forgotten. Only a cluster with accounting knows. */
export async function accountedState({ id, cluster }: JobAddress): Promise<string | undefined> {
  const args = [`--jobs=${id}`, '--allocations', '--noheader', '--parsable2', '--format=State'];
  const reach = cluster === undefined ? ['--federation'] : [];
  const lines = await ask('sacct', [...reach, ...args], cluster).catch(() => []);
  // As in "CANCELLED by 1000".
  const states = lines.map(line => line.split(' ')[0]);
  return states.findLast(state => isFinal(state) && state !== 'REVOKED');
}

/** Left to itself, scancel sends every id to each cluster of SLURM_CLUSTERS. */
export async function cancelJobs(jobs: readonly JobAddress[]): Promise<void> {
  const places = [...new Set(jobs.map(({ cluster }) => cluster))];
  const cancelOn = (cluster: Cluster): Promise<string[]> => {
    const ids = jobs.filter(job => job.cluster === cluster).map(({ id }) => id);
    return ask('scancel', ['--quiet', ...ids], cluster);
  };
  await Promise.all(places.map(cancelOn));
}
