import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, RunError } from '../base/errors.js';
import type { PlannedSession } from '../isabelle/sessions/index.js';
import type { Progress } from '../isabelle/run/index.js';
import {
  cancelJobs,
  isFinal,
  isPassingRefusal,
  isWaiting,
  type JobAddress,
  labelOf,
  type Queue,
  queueByTag,
} from './commands.js';
import { JobFiles, type JobSettings, type Order } from './job-files.js';
import { Job } from './job.js';
import { type NodeSize, nodeSizes } from './nodes.js';
import { fitted, isAtMemoryLimit, type Resources, resourcesAfter } from './resources.js';
import type { SbatchOptions } from './sbatch-options.js';
import { submit } from './submission.js';
import type { Survey } from './survey.js';

/** Slurm's manual asks for few calls of squeue, so the pause grows with the time spent waiting. */
const PAUSE = { least: 1000, most: 30_000, share: 1 / 30 };
/** For a controller that is being restarted. */
const SILENCE_MILLISECONDS = 15 * 60_000;

/** The jobs of one run. Slurm decides when and where each one runs. */
export class Jobs {
  /** The jobs since the last survey, by session, parents first. */
  private readonly current = new Map<string, Job>();
  private sizes?: readonly NodeSize[];

  constructor(
    private readonly directory: string,
    private readonly settings: JobSettings,
    private readonly sbatch: SbatchOptions,
    private readonly progress: Progress,
    private readonly signal: AbortSignal,
  ) {}

  private get live(): Job[] {
    return [...this.current.values()].filter(({ hasEnded }) => !hasEnded);
  }

  /**
   * Takes over what an earlier submitter has left. `queue` must be older than the survey, so that a
   * job that ends between the two is in one of them.
   */
  async adopt(queue: Queue, { request, builds }: Survey): Promise<void> {
    const left = new Map<string, { files: JobFiles; order: Order; entry: JobAddress }>();
    for (const files of JobFiles.allOf(this.directory)) {
      const entry = queue.get(files.tag);
      const order = files.readOrder();
      if (order && entry && !isFinal(entry.state)) {
        left.set(order.session, { files, order, entry });
      } else {
        files.expireClaims(builds.cache);
        files.remove();
      }
    }
    for (const { name, original } of request.plan) {
      const found = left.get(name);
      const parent = this.current.get(original.parent ?? '');
      const hasBase = parent || original.parent === undefined || builds.kept.has(original.parent);
      if (!found || !hasBase) continue;
      this.current.set(name, new Job(found.entry, found.order, found.files, parent, this.progress));
      left.delete(name);
    }
    // The job of their parent has failed, or their parent has changed.
    await cancelJobs([...left.values()].map(({ entry }) => entry));
    const ids = this.live.map(({ address }) => labelOf(address));
    if (ids.length > 0)
      this.progress.note(`Picked up the jobs of an earlier call: ${ids.join(', ')}.`);
  }

  private async submit(session: PlannedSession, survey: Survey, wanted: Resources): Promise<void> {
    const parent = this.current.get(session.original.parent ?? '');
    // Slurm soon forgets a job that has ended, and then refuses to wait for it.
    const after = parent?.hasEnded ? undefined : parent?.address;
    this.sizes ??= await nodeSizes();
    const sizes = this.sizes.filter(({ cluster }) => !after || cluster === after.cluster);
    const resources = fitted(wanted, sizes, this.sbatch.partitions);
    const order: Order = {
      ...this.settings,
      session: session.name,
      isPartial: session.name !== session.original.name,
      needsSoundRoot: survey.request.root !== undefined,
      resources,
      memoryOption: this.sbatch.memory,
      isAtMemoryLimit: isAtMemoryLimit(resources, sizes, this.sbatch.partitions),
    };
    const files = JobFiles.create(this.directory, order);
    const address = await submit(files, order, this.sbatch, after);
    this.current.set(session.name, new Job(address, order, files, parent, this.progress));
  }

  /** Returns the sessions that Slurm does not take yet. */
  private async submitAll(sessions: PlannedSession[], survey: Survey): Promise<PlannedSession[]> {
    const { request, builds } = survey;
    const dropped = new Set<string>();
    const waiting: PlannedSession[] = [];
    for (const session of sessions) {
      this.signal.throwIfAborted();
      const { name, parent = '' } = session.original;
      if (dropped.has(parent) || this.current.get(parent)?.blocksChildren) {
        dropped.add(session.name);
      } else if (waiting.length > 0) {
        waiting.push(session);
      } else {
        const isOnHol = request.catalogue.chain(name).some(each => each.name.startsWith('HOL'));
        const wanted = resourcesAfter(builds.usageOf(session), isOnHol);
        await this.submit(session, survey, wanted).catch((error: unknown) => {
          if (this.live.length === 0 || !isPassingRefusal(messageOf(error))) {
            throw new RunError(`no job for ${session.name}: ${messageOf(error)}`);
          }
          waiting.push(session);
        });
      }
    }
    return waiting;
  }

  private async patientQueue(): Promise<Queue> {
    const start = performance.now();
    for (let tries = 0; ; tries++) {
      try {
        return await queueByTag();
      } catch (error) {
        if (performance.now() - start > SILENCE_MILLISECONDS) throw error;
        if (tries === 0) this.progress.note(`Waiting for Slurm, since ${messageOf(error)}`);
        await this.pause(start);
      }
    }
  }

  private async pause(start: number): Promise<void> {
    const share = (performance.now() - start) * PAUSE.share;
    const milliseconds = Math.min(Math.max(share, PAUSE.least), PAUSE.most);
    await sleep(milliseconds, undefined, { signal: this.signal }).catch(() => undefined);
    this.signal.throwIfAborted();
  }

  private async poll({ builds }: Survey): Promise<void> {
    const queue = await this.patientQueue();
    for (const job of this.live) {
      await job.update(queue.get(job.files.tag));
      if (job.hasEnded) job.files.expireClaims(builds.cache);
    }
    // Slurm cancels them too, but takes up to a minute for each generation.
    const doomed = this.live.filter(job => job.isDoomed && isWaiting(job.state));
    await cancelJobs(doomed.map(({ address }) => address)).catch(() => undefined);
    const running = this.live.filter(job => job.isRunning).map(({ order }) => order.session);
    const ended = `${this.current.size - this.live.length}/${this.current.size} jobs ended`;
    this.progress.activity = `${ended}, ${running.length} running ${running.join(' ')}`;
  }

  /** Gives each of these sessions a job unless it has one, and returns all jobs when they end. */
  async run(sessions: readonly PlannedSession[], survey: Survey): Promise<Job[]> {
    const start = performance.now();
    let waiting = sessions.filter(({ name }) => !this.current.has(name));
    if (waiting.length > 0) {
      this.progress.note(`Submitting ${waiting.length} job${waiting.length > 1 ? 's' : ''}.`);
      waiting = await this.submitAll(waiting, survey);
    }
    while (this.live.length > 0) {
      const before = this.live.length;
      await this.pause(start);
      await this.poll(survey);
      if (waiting.length > 0 && this.live.length < before) {
        waiting = await this.submitAll(waiting, survey);
      }
    }
    const ended = [...this.current.values()];
    this.current.clear();
    return ended;
  }

  /** The run's jobs that have not ended, whoever submitted them. */
  async inQueue(): Promise<JobAddress[]> {
    const queue = await queueByTag();
    const entries = JobFiles.allOf(this.directory).flatMap(({ tag }) => queue.get(tag) ?? []);
    return entries.filter(({ state }) => !isFinal(state));
  }
}
