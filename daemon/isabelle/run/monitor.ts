import type { Progress } from './progress.js';
import { buildErrors, ERROR_END, ERROR_MARK, errorLines } from './build-errors.js';
import type { Builds } from '../builds/index.js';
import type { CheckRequest } from './check.js';
import { PREFIX } from './generate.js';
import { outOfCache } from './places.js';
import type { PlannedSession } from '../sessions/index.js';

const ROUTINE =
  /^(Building|Running|Finished|Cleaned|Skipping theories) |^\d+:\d\d:\d\d elapsed time|^\s*$/;
/** The conclusion says the same. */
const OUTCOME = /^Unfinished session\(s\): | CANCELLED$/;
/** Of a log without an error, so many last lines stand for one. */
const LAST_WORDS = 10;

/** Signs of a failure that a plain build would not have had, each with its advice. */
const RECORDING_TROUBLES: readonly (readonly [RegExp, string])[] = [
  [
    /Timeout after|exception TIMEOUT|^\*\*\* Timeout/,
    'A limit of time was reached, and recording proofs is the likely cause: it slows tactics down. Try -o timeout_scale=5.',
  ],
  [
    /Run out of store|Return code: 137|exception Size|Interrupt_Breakdown|^\*\*\* Interrupt/,
    'Isabelle seems to have run out of memory, and recording proofs is the likely cause. Try -o threads=1, or -o ML_system_64 on a larger machine.',
  ],
  [
    /proof terms enabled|minimal proof object|partial proof term|MIN_PROOF|reconstruct_proof/,
    'Recording proofs is the likely cause: this session forks or inspects proofs. If it inspects them, give it the option record_proofs = 2 in its ROOT.',
  ],
];

/** Of Pure's theories only the first is sent. */
const theoryCount = ({ name, groups }: PlannedSession): number =>
  name === 'Pure' ? 1 : groups.reduce((sum, { loads }) => sum + loads.length, 0);

/** Isabelle's processor time over its elapsed time, which a short session lacks, and the checker. */
function coresUsed(finishedLine: string): number {
  const [, factor = '1'] = /, factor (\d+\.\d+)\)$/.exec(finishedLine) ?? [];
  return Math.max(Math.round(Number(factor)), 1) + 1;
}

/** Follows the output of `isabelle build`: it tells the user, and notes what each session took. */
export class Monitor {
  readonly advice = new Set<string>();
  readonly failed = new Set<string>();
  hasBegun = false;
  private readonly errorLog: string[] = [];
  /** Present while Isabelle prints the log of a failed session. */
  private failureLog?: { hasError: boolean; lastWords: string[] };
  private readonly plan: readonly PlannedSession[];
  private readonly running = new Map<string, { start: number; megabytes: number }>();
  /** The sessions that are expected to be built and have not ended. */
  private readonly remaining: Set<PlannedSession>;

  constructor(
    private readonly request: CheckRequest,
    private readonly builds: Builds,
    private readonly progress: Progress,
  ) {
    const { plan } = request;
    this.plan = plan;
    this.remaining = new Set(plan.filter(({ name }) => !builds.kept.has(name)));
    progress.expectedTheories = plan.reduce((sum, session) => sum + theoryCount(session), 0);
    progress.secondsLeft = (): number | undefined => this.secondsLeft();
    progress.heldBack = (): string[] =>
      buildErrors(this.errors, request, builds.cache.directory).flatMap(errorLines);
  }

  /** The lines of Isabelle's errors. They are told at the end, where the user looks. */
  get errors(): string[] {
    const log = this.failureLog;
    return [...this.errorLog, ...(log && !log.hasError ? log.lastWords : [])];
  }

  private endFailureLog(): void {
    if (this.failureLog?.hasError === false) this.errorLog.push(...this.failureLog.lastWords);
    if (this.failureLog) this.errorLog.push(ERROR_END);
    this.failureLog = undefined;
  }

  private tell(line: string): void {
    const { request, builds, failureLog } = this;
    const isError = line.startsWith(ERROR_MARK);
    const isRoutine = ROUTINE.test(line) || OUTCOME.test(line);
    if (isError) this.errorLog.push(line);
    if (failureLog && !isRoutine) {
      failureLog.hasError ||= isError;
      failureLog.lastWords = [...failureLog.lastWords, line].slice(-LAST_WORDS);
    }
    if (!request.verbose && (isError || isRoutine || failureLog)) return;
    const told = line.replace(/ \(see also "isabelle build_log .*/, '');
    this.progress.note(outOfCache(told, request.isabelle, builds.cache.directory));
  }

  /** Known only if each remaining session has been built before. */
  private secondsLeft(): number | undefined {
    let left = 0;
    for (const session of this.remaining) {
      const usage = this.builds.usageOf(session);
      if (!usage) return undefined;
      const start = this.running.get(session.name)?.start ?? performance.now();
      left += Math.max(0, usage.seconds - (performance.now() - start) / 1000);
    }
    return this.remaining.size > 0 ? left : undefined;
  }

  /** The memory of Isabelle's processes, now. */
  measure(isabelleMegabytes: number): void {
    const megabytes = isabelleMegabytes + process.memoryUsage.rss() / 2 ** 20;
    this.progress.megabytes = megabytes;
    for (const run of this.running.values()) run.megabytes = Math.max(run.megabytes, megabytes);
  }

  /** Returns the session that this line says to be built. */
  read(raw: string): string | undefined {
    const line = raw.replaceAll(PREFIX, '');
    const [, verb, name] =
      /^(Building|Running|Finished) (.*) (?:\.\.\.|\(\d+:\d\d:\d\d .*\))$/.exec(line) ??
      /^()(.*) FAILED \(see also /.exec(line) ??
      [];
    const session = this.plan.find(other => other.name === name);
    if (session) this.endFailureLog();
    this.tell(line);
    if (session && verb === '') this.failureLog = { hasError: false, lastWords: [] };
    for (const [sign, advice] of RECORDING_TROUBLES) if (sign.test(line)) this.advice.add(advice);
    // Pure is built in two steps, and ends with the hook's.
    if (!session || (verb === 'Finished' && !raw.includes(PREFIX))) return undefined;
    if (verb === 'Building' || verb === 'Running') this.begin(session);
    else this.end(session, verb === 'Finished', line);
    return verb === 'Finished' ? name : undefined;
  }

  private begin(session: PlannedSession): void {
    this.hasBegun = true;
    if (this.running.has(session.name)) return;
    this.running.set(session.name, {
      start: performance.now(),
      megabytes: this.progress.megabytes,
    });
    this.progress.activity = session.name;
    // What stands on it is out of date too.
    const outdated = new Set([session.name]);
    for (const other of this.plan) {
      if (outdated.has(other.original.parent ?? '')) outdated.add(other.name);
      if (outdated.has(other.name)) this.remaining.add(other);
    }
  }

  private end(session: PlannedSession, succeeded: boolean, line: string): void {
    const run = this.running.get(session.name);
    this.running.delete(session.name);
    this.remaining.delete(session);
    if (!succeeded) this.failed.add(session.name);
    if (!run || !succeeded) return;
    const usage = {
      seconds: Math.round((performance.now() - run.start) / 1000),
      megabytes: Math.round(run.megabytes),
      cores: coresUsed(line),
    };
    this.builds.cache.noteUsage(this.builds.identityOf(session), usage);
    this.progress.sessionBuilt(session.name, usage.seconds, usage.megabytes);
  }
}
