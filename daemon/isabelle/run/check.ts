import type { Ledger } from '../../ledger/ledger.js';
import type { Progress } from './progress.js';
import { Daemon } from '../../server/server.js';
import { type BuildCommand, type BuildResult, runBuild } from './build.js';
import {
  Builds,
  checkIsabellePath,
  type HookLimits,
  SessionCache,
  systemOptions,
} from '../builds/index.js';
import {
  type Catalogue,
  type Installation,
  leavesOf,
  type PlannedSession,
} from '../sessions/index.js';
import { faultOf, soundRoot } from './faults.js';
import { Collector } from './collector.js';
import { Conclusion, type Ending } from './conclusion.js';
import { buildEnvironment, optionFlags } from './environment.js';
import { generateSessions, heirOf, PREFIX } from './generate.js';
import { JavaArchive } from './java-archive.js';
import { Monitor } from './monitor.js';
import { choosePure, lackOf, launcherOf, markUnfit, type Pure } from '../pure/index.js';
import { Workspace } from './workspace.js';

export interface CheckRequest {
  readonly isabelle: Installation;
  readonly catalogue: Catalogue;
  readonly plan: readonly PlannedSession[];
  /** Sessions that are left out of the plan, each with the reason why it cannot be built. */
  readonly unbuildable: ReadonlyMap<PlannedSession, string>;
  readonly directories: readonly string[];
  /** The text of a ROOT file that Isabelle gets in place of those directories. */
  readonly root?: string;
  readonly options: readonly string[];
  readonly jobs: number;
  readonly limits: HookLimits;
  readonly stockPure: boolean;
  readonly cache: string;
  /** Whether to save the heaps that a later run may start from. */
  readonly keepsHeaps: boolean;
  readonly record?: string;
  /** Whether the recording only names the streams of the sessions that are not selected. */
  readonly thin?: boolean;
  readonly verbose: boolean;
  /** Called when Isabelle has ended, while the streams of failed sessions are still there. */
  readonly onEnding?: (ending: Ending, collector: Collector, builds: Builds) => Promise<void>;
}

export function checkCachePath(cache: string): void {
  checkIsabellePath(
    cache,
    'Set ISACHECK_CACHE (or, with --no-cache, TMPDIR) to another directory.',
  );
}

/** The builds that the cache has for a request, as far as that can be told without Isabelle. */
export function buildsFor(request: CheckRequest): Builds {
  const { isabelle, plan, limits, stockPure } = request;
  checkCachePath(request.cache);
  const options = systemOptions(isabelle, request.options);
  const cache = new SessionCache(request.cache, isabelle, options);
  const pure = choosePure(isabelle, cache.directory, stockPure);
  return new Builds(cache, plan, { pure, options, limits });
}

/**
 * Isabelle saves a heap for a session that has a child in the run, or for all under `-b`.
 * We want one for each session that the catalogue knows a child of.
 */
function heapsToSave({ plan, keepsHeaps }: CheckRequest, builds: Builds): string[] | 'all' {
  const leaves = leavesOf(plan);
  const wanted = leaves.filter(({ hasChildren }) => hasChildren && keepsHeaps);
  if (wanted.length === leaves.length) return 'all';
  return wanted.map(({ name }) => name).filter(name => !builds.kept.get(name)?.hasHeap);
}

/** The program, the arguments and the environment of `isabelle build` in this workspace. */
export function prepareBuild(
  request: CheckRequest,
  builds: Builds,
  workspace: Workspace,
): BuildCommand {
  const { isabelle, plan, root, jobs } = request;
  const directories = root === undefined ? request.directories : [workspace.writeRoot(root)];
  const { pure } = builds.conditions;
  const flags = optionFlags(request, builds.conditions);
  const heaps = heapsToSave(request, builds);
  const withHeir = heaps === 'all' ? [] : heaps;
  generateSessions(workspace.sessions, plan, pure, withHeir);
  for (const kept of builds.kept.values()) workspace.link(kept);
  return {
    executable: launcherOf(pure, isabelle, builds.cache.place()),
    args: [
      ...[...directories, workspace.sessions].flatMap(directory => ['-d', directory]),
      ...flags.flatMap(option => ['-o', option]),
      ...['-j', String(jobs)],
      ...(heaps === 'all' ? ['-b'] : []),
      ...(request.verbose ? ['-v'] : []),
      ...plan.map(({ name }) => PREFIX + name),
      ...withHeir.map(heirOf),
    ],
    env: buildEnvironment(request, builds.conditions, workspace),
  };
}

/**
 * One bad entry keeps Isabelle from starting on any session. This is the request without those
 * that we find, and with a ROOT that has nothing but what the others need.
 */
export function withoutFaults(request: CheckRequest): CheckRequest {
  const { catalogue, plan } = request;
  const unbuildable = new Map<PlannedSession, string>();
  for (const session of plan) {
    const fault = faultOf(catalogue, session);
    if (fault !== undefined) unbuildable.set(session, fault);
  }
  const rest = plan.filter(session => !unbuildable.has(session));
  return { ...request, plan: rest, unbuildable, root: soundRoot(catalogue) };
}

/** Early in Pure the place follows the error. It is lost if Isabelle shows only the end of a long one. */
const ML_ERROR = /(?:^At|ML error) \(line \d+ of "([^"]*)"\)|ML error/;

/** One `isabelle build` with the hook. */
class Run {
  private readonly failure = new AbortController();
  private readonly signal: AbortSignal;
  private readonly collector: Collector;
  private readonly monitor: Monitor;
  /** The file of the first error of the ML compiler. */
  private uncompiled?: string;
  /** Pure itself, and not the session of the hook. */
  private hasPureFailed = false;

  constructor(
    private readonly request: CheckRequest,
    private readonly builds: Builds,
    private readonly workspace: Workspace,
    private readonly ledger: Ledger,
    private readonly progress: Progress,
    interrupt: AbortSignal,
  ) {
    const abort = (error: Error): void => this.failure.abort(error);
    this.signal = AbortSignal.any([interrupt, this.failure.signal]);
    this.collector = new Collector(ledger, request.plan, builds, workspace, abort);
    this.monitor = new Monitor(request, builds, progress);
  }

  private async build(): Promise<BuildResult> {
    const { request, builds, workspace, collector, monitor, signal } = this;
    const plain = prepareBuild(request, builds, workspace);
    const places = { cache: builds.cache.place(), workspace: workspace.directory };
    const archive = request.keepsHeaps
      ? new JavaArchive(request.isabelle, plain, places)
      : undefined;
    const daemon = await Daemon.start({ newClient: () => collector.newClient() });
    const onLine = (line: string): void => {
      const error = ML_ERROR.exec(line);
      if (error) this.uncompiled ||= error[1] ?? '';
      this.hasPureFailed ||= line.startsWith('Pure FAILED');
      const built = signal.aborted ? undefined : monitor.read(line);
      // Each session goes to the cache at once, so a run that is killed resumes after it.
      if (built) collector.complete(built).catch(error => this.failure.abort(error));
    };
    try {
      daemon.writeAddress(workspace.addressFile);
      const onMemory = (used: number): void => monitor.measure(used);
      const result = await runBuild(archive?.command ?? plain, signal, { onLine, onMemory });
      if (result.succeeded) archive?.keep();
      return result;
    } finally {
      await daemon.close({ drain: !signal.aborted });
      await collector.idle();
    }
  }

  /** Returns the request to try instead, if Isabelle could not begin on this one. */
  async check(): Promise<CheckRequest | undefined> {
    const { plan } = this.request;
    const { collector, builds } = this;
    const result = await this.build();
    this.signal.throwIfAborted();
    const { pure } = builds.conditions;
    if (pure.kind === 'private' && this.uncompiled !== undefined && this.hasPureFailed) {
      markUnfit(pure, this.uncompiled, builds.cache.directory);
      return this.request;
    }
    const wasRefused = !result.succeeded && !this.monitor.hasBegun;
    const hasOwnRoots = this.request.directories.length > 0 && this.request.root === undefined;
    if (wasRefused && hasOwnRoots) return withoutFaults(this.request);

    const names = plan.map(({ name }) => name);
    // A build that ends without saying what is left has vouched only for what it went past.
    const unfinished = result.succeeded
      ? []
      : names.filter(name => result.unfinished?.includes(name) ?? !collector.isComplete(name));
    for (const name of names.filter(other => !unfinished.includes(other))) {
      this.progress.activity = name;
      await collector.complete(name);
    }
    const { failed, advice, errors } = this.monitor;
    const ending = { result, unfinished, failed, advice, errors };
    await this.request.onEnding?.(ending, collector, builds);
    await new Conclusion(this.request, builds, collector, ending).draw(this.ledger);
    return undefined;
  }
}

export function announce(pure: Pure, request: CheckRequest, progress: Progress): void {
  const lack = lackOf(pure);
  if (lack !== undefined && !request.stockPure) progress.note(lack);
}

/** Builds the planned sessions with the hook and fills the ledger. It throws if the run failed. */
export async function checkSessions(
  request: CheckRequest,
  ledger: Ledger,
  progress: Progress,
  interrupt: AbortSignal,
): Promise<void> {
  const builds = buildsFor(request);
  announce(builds.conditions.pure, request, progress);
  let workspace: Workspace | undefined;
  let next: CheckRequest | undefined;
  try {
    await builds.lock(interrupt, session => {
      progress.note(`Waiting for another isacheck that builds ${session}.`);
    });
    workspace = Workspace.inCache(request.isabelle, builds.cache);
    next = await new Run(request, builds, workspace, ledger, progress, interrupt).check();
  } finally {
    builds.unlockAll();
    workspace?.remove();
    builds.cache.prune();
  }
  if (next) await checkSessions(next, ledger, progress, interrupt);
}
