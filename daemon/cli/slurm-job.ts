// The program of one job: a local check of one session. Its argument is the job's directory. It
// exits with 0 if the session is built, whatever the verdicts, because then its children can start.
import { copyFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { printError, printFailure } from './output.js';
import { requestFor } from './request.js';
import { runChecks } from './run.js';
import { messageOf, RunError } from '../base/errors.js';
import { type Builds, systemOptions, tagClaims } from '../isabelle/builds/index.js';
import {
  type CheckRequest,
  checkSessions,
  type Collector,
  type Ending,
  soundRoot,
} from '../isabelle/run/index.js';
import { JobFiles, type Order, type Outcome } from '../slurm/job-files.js';
import { freshBuilds } from '../slurm/survey.js';
import type { JobFlags } from './slurm-settings.js';

/** Where Isabelle's own choice ends too. */
const MAX_THREADS = 8;

async function requestOf(order: Order & JobFlags, cores: number): Promise<CheckRequest> {
  const selection = order.isPartial ? order.theories : [order.session];
  const request = await requestFor(selection, order.build, order.cache);
  const { isabelle, catalogue, plan, options } = request;
  const session = plan.find(({ name }) => name === order.session);
  if (!session) throw new RunError(`there is no session ${order.session} any more`);
  const ancestors = catalogue.chain(session.original.name).slice(0, -1);
  // Left to itself, Isabelle counts the cores of the whole node.
  const hasThreads = Number(systemOptions(isabelle, options).get('threads')) > 0;
  return {
    ...request,
    plan: plan.filter(each => each === session || ancestors.includes(each.original)),
    root: order.needsSoundRoot ? soundRoot(catalogue) : undefined,
    options: hasThreads ? options : [...options, `threads=${Math.min(cores, MAX_THREADS)}`],
  };
}

async function outcomeOf(
  files: JobFiles,
  session: string,
  { result, unfinished, failed, advice, errors }: Ending,
  collector: Collector,
  builds: Builds,
  parent: string | undefined,
): Promise<Outcome | undefined> {
  if (builds.kept.has(session) && collector.isComplete(session)) return 'built';
  // Isabelle was killed or could not start, or an ancestor has changed and fails.
  if (!result.unfinished || unfinished[0] !== session) return undefined;
  const salvaged = collector.segments.find(segment => segment.session === session);
  if (salvaged) {
    copyFileSync(salvaged.file, files.stream);
    // With a snapshot, the submitter need not check these proofs again.
    await collector.streams.archive(session, files.stream);
  }
  return {
    isOwn: failed.has(session),
    advice: [...advice],
    errors,
    parent: builds.kept.get(parent ?? '')?.id ?? null,
    hasStream: salvaged !== undefined,
  };
}

async function runJob(files: JobFiles): Promise<boolean> {
  const order = files.readOrder() as (Order & JobFlags) | undefined;
  if (!order) throw new RunError(`${files.directory} is not the directory of a job`);
  // A job that was requeued starts here again, perhaps on another node.
  files.forgetOutcome();
  const cores = Number(process.env.SLURM_CPUS_PER_TASK) || availableParallelism();
  const request = await requestOf(order, cores);
  files.expireClaims(freshBuilds(request).cache);
  tagClaims(files.tag);

  const parent = request.plan.at(-1)?.original.parent;
  const onEnding: CheckRequest['onEnding'] = async (ending, collector, builds) => {
    const outcome = await outcomeOf(files, order.session, ending, collector, builds, parent);
    if (outcome) files.writeOutcome(outcome);
  };
  const checking = { workers: cores, ...order.checking };
  const run = await runChecks(checking, (ledger, progress, signal) =>
    checkSessions({ ...request, onEnding }, ledger, progress, signal),
  );
  const outcome = files.readOutcome();
  if (!outcome) printFailure(run);
  return outcome === 'built';
}

process.exitCode = 2;
try {
  if (await runJob(new JobFiles(process.argv[2]))) process.exitCode = 0;
} catch (error) {
  printError(messageOf(error));
}
