// Owns: the report has only builds that Isabelle has called up to date after the last job ended.
// A job's state and outcome decide what is tried again and what is said, and never what passes.
import { mkdirSync, readdirSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { hexDigest } from '../base/digest.js';
import { messageOf, RunError } from '../base/errors.js';
import {
  announce,
  buildsFor,
  type CheckRequest,
  Collector,
  Conclusion,
  type Progress,
} from '../isabelle/run/index.js';
import { Claim } from '../isabelle/builds/index.js';
import type { Ledger } from '../ledger/ledger.js';
import { PACKAGE_ROOT } from '../base/paths.js';
import { cancelJobs, labelOf, type Queue, queueByTag } from './commands.js';
import { History } from './history.js';
import { JobFiles, type JobSettings } from './job-files.js';
import { Jobs } from './jobs.js';
import type { SbatchOptions } from './sbatch-options.js';
import { type Survey, survey } from './survey.js';

/** A submitter on another machine that is silent for so long has gone. */
const SUBMITTER_PATIENCE_SECONDS = 120;
const RETRY_MILLISECONDS = 1000;

/** The same for two calls that would submit the same jobs, whatever reports they write. */
function runDirectory(request: CheckRequest, settings: JobSettings): string {
  const inputs = { ...settings, build: { ...settings.build, v: undefined } };
  const sessions = request.plan.map(({ name }) => name).sort();
  const name = hexDigest(PACKAGE_ROOT, JSON.stringify(inputs), ...sessions);
  return join(buildsFor(request).cache.place('slurm'), name);
}

async function claimRun(
  directory: string,
  progress: Progress,
  signal: AbortSignal,
): Promise<Claim> {
  for (let tries = 0; ; tries++) {
    const claim = Claim.take(`${directory}.claim`, SUBMITTER_PATIENCE_SECONDS);
    if (claim) return claim;
    if (tries === 0) progress.note('Waiting for another isacheck that follows the same jobs.');
    await sleep(RETRY_MILLISECONDS);
    signal.throwIfAborted();
  }
}

/** Submits and waits until every session is up to date or given up. */
async function buildAll(
  request: CheckRequest,
  jobs: Jobs,
  history: History,
  progress: Progress,
  signal: AbortSignal,
): Promise<Survey> {
  let earlierQueue: Queue | undefined = await queueByTag();
  let current = request;
  for (;;) {
    const found = await survey(current, progress, signal);
    if (found.refusal) return found;
    try {
      if (earlierQueue) await jobs.adopt(earlierQueue, found);
      earlierQueue = undefined;
      const ended = await jobs.run(history.wanted(found), found);
      if (ended.length === 0) return found;
      for (const job of ended) history.add(job, found);
    } catch (error) {
      found.workspace.remove();
      throw error;
    }
    found.workspace.remove();
    current = found.request;
  }
}

/** Fills the ledger from the cache, where the jobs have left their verdicts as snapshots. */
async function collect(
  found: Survey,
  history: History,
  ledger: Ledger,
  progress: Progress,
): Promise<void> {
  const { request, builds, workspace } = found;
  const collector = new Collector(ledger, request.plan, builds, workspace, error =>
    ledger.abandon(error),
  );
  for (const session of request.plan) {
    progress.activity = session.name;
    const salvage = history.salvageOf(session, builds);
    if (builds.kept.has(session.name)) await collector.complete(session.name);
    else if (salvage) await collector.restoreFailed(session.name, salvage);
  }
  await new Conclusion(request, builds, collector, history.ending(found)).draw(ledger);
}

/** Only Ctrl-C cancels. A night's work should outlast a lost terminal, or a refusal by sbatch. */
async function leave(jobs: Jobs, isCancelled: boolean, progress: Progress): Promise<void> {
  const left = await jobs.inQueue();
  if (left.length === 0) return;
  if (isCancelled) await cancelJobs(left);
  const ids = left.map(labelOf);
  progress.note(
    isCancelled
      ? `Cancelled the jobs ${ids.join(', ')}.`
      : `The jobs ${ids.join(', ')} go on. The same command picks them up.`,
  );
}

function tidy(directory: string, history: History): void {
  const { troubled } = history;
  for (const files of JobFiles.allOf(directory)) {
    if (!troubled.has(files.directory)) files.remove();
  }
  if (readdirSync(directory).length === 0) rmdirSync(directory);
}

/** As `checkSessions`, but Slurm's jobs build and check the sessions, and this process none. */
export async function checkOnSlurm(
  request: CheckRequest,
  settings: JobSettings,
  sbatch: SbatchOptions,
  ledger: Ledger,
  progress: Progress,
  signal: AbortSignal,
): Promise<void> {
  const directory = runDirectory(request, settings);
  const claim = await claimRun(directory, progress, signal);
  const jobs = new Jobs(directory, settings, sbatch, progress, signal);
  const history = new History();
  let found: Survey | undefined;
  try {
    mkdirSync(directory, { recursive: true });
    found = await buildAll(request, jobs, history, progress, signal);
    announce(found.builds.conditions.pure, request, progress);
    if (!found.refusal) tidy(directory, history);
    await collect(found, history, ledger, progress);
  } catch (error) {
    if (!found && JobFiles.allOf(directory).length > 0) {
      const isCancelled = signal.aborted && messageOf(signal.reason).endsWith('SIGINT');
      await leave(jobs, isCancelled, progress).catch((cause: unknown) => {
        throw new RunError(`${messageOf(error)}. Jobs may be left, since ${messageOf(cause)}`);
      });
    }
    throw error;
  } finally {
    claim.release();
    found?.workspace.remove();
    found?.builds.cache.prune();
  }
}
