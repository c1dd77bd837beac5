import type { Builds } from '../isabelle/builds/index.js';
import type { Ending } from '../isabelle/run/index.js';
import type { PlannedSession } from '../isabelle/sessions/index.js';
import type { Failure } from './job-files.js';
import type { Job } from './job.js';
import type { Survey } from './survey.js';

/** A second job makes up for sources that changed during the first. A third would be a loop. */
const MAX_JOBS = 2;

/** What the jobs of this call have come to, and so which sessions need another. */
export class History {
  private readonly jobs = new Map<string, Job[]>();

  add(job: Job, { request, builds }: Survey): void {
    if (job.isDoomed) return;
    const { session: name, resources, memoryOption } = job.order;
    this.jobs.set(name, [...(this.jobs.get(name) ?? []), job]);
    const session = request.plan.find(each => each.name === name);
    if (session && job.state === 'OUT_OF_MEMORY' && memoryOption === undefined) {
      const seconds = builds.usageOf(session)?.seconds ?? 0;
      const needed = { seconds, cores: resources.cores, megabytes: 2 * resources.megabytes };
      builds.cache.noteUsage(builds.identityOf(session), needed);
    }
  }

  private lastJob({ name }: PlannedSession): Job | undefined {
    return this.jobs.get(name)?.at(-1);
  }

  /** A failure counts only on the build of the parent that the report will use. */
  private failureOf(session: PlannedSession, builds: Builds): Failure | undefined {
    const outcome = this.lastJob(session)?.outcome;
    if (outcome === undefined || outcome === 'built') return undefined;
    return outcome.parent === (builds.parentOf(session)?.id ?? null) ? outcome : undefined;
  }

  private isGivenUp(session: PlannedSession, builds: Builds): boolean {
    const jobs = this.jobs.get(session.name) ?? [];
    const wasKilled = jobs.some(({ outcome }) => outcome === undefined);
    return wasKilled || jobs.length >= MAX_JOBS || this.failureOf(session, builds) !== undefined;
  }

  /** The outdated sessions that can still be built, parents first. */
  wanted({ request, builds }: Survey): PlannedSession[] {
    const lost = new Set<string>();
    const outdated = request.plan.filter(({ name }) => !builds.kept.has(name));
    for (const session of outdated) {
      const isOrphan = lost.has(session.original.parent ?? '');
      if (isOrphan || this.isGivenUp(session, builds)) lost.add(session.name);
    }
    return outdated.filter(({ name }) => !lost.has(name));
  }

  /** The file with the theories that a failed session has finished. */
  salvageOf(session: PlannedSession, builds: Builds): string | undefined {
    const hasStream = this.failureOf(session, builds)?.hasStream;
    return hasStream ? this.lastJob(session)?.files.stream : undefined;
  }

  private adviceOn(session: PlannedSession, builds: Builds): readonly string[] {
    const job = this.lastJob(session);
    if (!job || !this.isGivenUp(session, builds)) return [];
    const failure = this.failureOf(session, builds);
    if (failure && ['FAILED', 'GONE', 'REVOKED'].includes(job.state)) return failure.advice;
    if (failure || !job.outcome) return [job.epitaph];
    return [
      `${session.name} is out of date after ${MAX_JOBS} jobs: its sources keep changing, or the nodes see other sources, settings or another Isabelle than this machine`,
    ];
  }

  /** As if one `isabelle build` had done it all. */
  ending({ request, builds, refusal, errors }: Survey): Ending {
    const unfinished = request.plan.filter(({ name }) => !builds.kept.has(name));
    const names = unfinished.map(({ name }) => name);
    const failed = unfinished.filter(session => this.failureOf(session, builds)?.isOwn);
    return {
      result: refusal ?? { succeeded: names.length === 0, unfinished: names, ending: 'has ended' },
      unfinished: names,
      failed: new Set(failed.map(({ name }) => name)),
      advice: new Set(unfinished.flatMap(session => this.adviceOn(session, builds))),
      errors: refusal
        ? errors
        : unfinished.flatMap(each => this.failureOf(each, builds)?.errors ?? []),
    };
  }

  /** The directories whose logs the user may want. */
  get troubled(): Set<string> {
    const jobs = [...this.jobs.values()].flat().filter(({ outcome }) => outcome !== 'built');
    return new Set(jobs.map(({ files }) => files.directory));
  }
}
