import type { Absence, RunMessage } from '../../../protocol/messages.js';
import { writeRecording } from '../../recordings/recording-writer.js';
import { RunError } from '../../base/errors.js';
import type { TheoryEntry } from '../../ledger/entries.js';
import type { Ledger } from '../../ledger/ledger.js';
import { librariesIn } from '../../status/ownership.js';
import { has } from '../pure/index.js';
import { absencesOf, emptied, unmetConditions } from './absences.js';
import type { BuildResult } from './build.js';
import { type BuildError, buildErrors, errorLines } from './build-errors.js';
import { BuildFailure } from './build-failure.js';
import type { Builds } from '../builds/index.js';
import type { CheckRequest } from './check.js';
import type { Collector } from './collector.js';
import { Culprits } from './culprits.js';
import { leavesOf, type PlannedSession } from '../sessions/index.js';

/** How the building of a plan has ended. */
export interface Ending {
  readonly result: BuildResult;
  /** The planned sessions that have no build, parents first. */
  readonly unfinished: readonly string[];
  /** Those of them that Isabelle began and gave up. */
  readonly failed: ReadonlySet<string>;
  readonly advice: ReadonlySet<string>;
  /** The lines of Isabelle's errors. */
  readonly errors?: readonly string[];
}

function hasSelectedAncestor(plan: readonly PlannedSession[], session: string): boolean {
  const parentName = plan.find(({ name }) => name === session)?.original.parent;
  const parent = plan.find(({ name }) => name === parentName);
  return parent !== undefined && (parent.isSelected || hasSelectedAncestor(plan, parent.name));
}

function isEveryLeaf(plan: readonly PlannedSession[], sessions: readonly string[]): boolean {
  return String(leavesOf(plan).map(({ name }) => name)) === String(sessions);
}

/** The selected streams' theories that bear the name of another session. */
function foreignTheories({ theories, selected }: Ledger): TheoryEntry[] {
  return theories.filter(({ session, stream }) => selected.includes(stream) && session !== stream);
}

/** A reader of the recording has no ROOT files to tell which of those are a library's. */
function importsOf(ledger: Ledger): Pick<RunMessage, 'imported'> {
  if (foreignTheories(ledger).length === 0) return {};
  const libraries = ledger.selected.flatMap(stream => librariesIn(ledger, stream));
  return { imported: [...new Set(libraries.map(({ name }) => name))] };
}

/** `--trust` must not cover a project's theory that ML code has loaded under a library's name. */
function refuseImpostors(ledger: Ledger): void {
  const libraries = new Set(ledger.selected.flatMap(stream => librariesIn(ledger, stream)));
  const impostor = foreignTheories(ledger).find(theory => theory.trusted && !libraries.has(theory));
  if (!impostor) return;
  const { name, session, stream } = impostor;
  throw new RunError(
    `ML code of session ${stream} has loaded the theory ${name}, which is not known to be of session ${session}. Run without --trust ${session}.`,
  );
}

/** A fault is told once, and after the sessions that only inherit it. */
function unbuildableCauses(unbuildable: CheckRequest['unbuildable']): string[] {
  const faults = new Map<string, string>();
  const heirs = new Map<string, string[]>();
  for (const [{ name }, why] of unbuildable) {
    const [, owner = name, fault = why] = /^it needs session (.*?): (.*)$/s.exec(why) ?? [];
    faults.set(owner, fault);
    if (owner !== name) heirs.set(owner, [...(heirs.get(owner) ?? []), name]);
  }
  return [
    ...[...heirs].map(
      ([owner, names]) => `${names.join(', ')} cannot be built without session ${owner}`,
    ),
    ...[...faults].map(([owner, fault]) => `${owner} cannot be built: ${fault}`),
  ];
}

function tollOf(absent: readonly Absence[]): string {
  const count = (some: readonly Absence[]): number =>
    new Set(some.map(({ theory }) => theory)).size;
  const culprits = count(absent.filter(({ file }) => file !== undefined));
  const others = count(absent.filter(({ cause }) => cause === 'failed')) - culprits;
  if (culprits === 0) return '';
  const rest = others > 0 ? `, and ${others} more ${others === 1 ? 'was' : 'were'} not built` : '';
  return `: ${culprits} ${culprits === 1 ? 'theory' : 'theories'} failed${rest}`;
}

/** The end of a run whose streams have been collected: what is absent, the recording, the error. */
export class Conclusion {
  constructor(
    private readonly request: CheckRequest,
    private readonly builds: Builds,
    private readonly collector: Collector,
    private readonly ending: Ending,
  ) {}

  /** The first of a session and its ancestors that has no build. */
  private firstUnfinished(name: string): string {
    const parent = this.request.plan.find(session => session.name === name)?.original.parent;
    const isInherited = parent !== undefined && this.ending.unfinished.includes(parent);
    return isInherited ? this.firstUnfinished(parent) : name;
  }

  private failureOf(session: PlannedSession): string | undefined {
    const { name } = session;
    if (this.request.unbuildable.has(session)) return 'its session cannot be built';
    if (!this.ending.unfinished.includes(name)) return undefined;
    if (this.ending.failed.has(name)) return 'its session failed before it was finished';
    const first = this.firstUnfinished(name);
    return this.ending.failed.has(first)
      ? `its session needs ${first}, which was not built`
      : 'its session was not built';
  }

  private absences(errors: readonly BuildError[]): Absence[] {
    const { isabelle, catalogue, plan, unbuildable } = this.request;
    const culprits = new Culprits(catalogue, errors);
    return [...plan, ...unbuildable.keys()].flatMap(session => {
      const stream = this.collector.streams.get(session.name);
      const hasArrived = (theory: string): boolean => stream?.hasTheory(theory) ?? false;
      const absences = absencesOf(
        session,
        hasArrived,
        group => unmetConditions(session, group, isabelle, this.builds.conditions.options),
        this.failureOf(session),
      );
      const hasFailed = this.ending.failed.has(session.name);
      return [
        ...(hasFailed ? culprits.explain(session, absences, hasArrived) : absences),
        ...emptied(session, this.collector.skippedIn(session.name)),
      ];
    });
  }

  private causes(absent: readonly Absence[]): string[] {
    const { result, unfinished, advice } = this.ending;
    const lost = absent.find(({ cause }) => cause === 'failed');
    const causes = unbuildableCauses(this.request.unbuildable);
    if (!result.succeeded && result.unfinished) {
      causes.push(`Isabelle could not build ${unfinished.join(', ')}${tollOf(absent)}`, ...advice);
    } else if (!result.succeeded) {
      causes.push(`isabelle build ${result.ending}`);
    } else if (lost && causes.length === 0) {
      causes.push(`theory ${lost.theory} of session ${lost.session} did not reach the checker`);
    }
    return causes;
  }

  private async record(run: RunMessage, complete: boolean): Promise<void> {
    const { record, thin } = this.request;
    if (!record) return;
    const { segments } = this.collector;
    // The stream of a failed session is in no cache, so it cannot be left out.
    const isBase = (session: string): boolean =>
      !run.selected.includes(session) &&
      !this.ending.unfinished.includes(session) &&
      !hasSelectedAncestor(this.request.plan, session);
    const omit = thin ? segments.filter(({ session }) => isBase(session)) : [];
    // Without the message, a reader takes the sessions that have no child as selected.
    const isImplied =
      run.absent.length === 0 &&
      !run.imported &&
      !run.stepsUnseen &&
      isEveryLeaf(this.request.plan, run.selected);
    await writeRecording(
      record,
      segments.map(({ file }) => file),
      complete,
      {
        omit: omit.map(({ file }) => file),
        run: isImplied ? undefined : run,
      },
    );
  }

  /** It throws if the run failed. */
  async draw(ledger: Ledger): Promise<void> {
    const all = [...this.request.plan, ...this.request.unbuildable.keys()];
    const selected = all.filter(({ isSelected }) => isSelected).map(({ name }) => name);
    const errors = buildErrors(this.ending.errors ?? [], this.request, this.builds.cache.directory);
    const run: RunMessage = {
      type: 'run',
      selected,
      absent: this.absences(errors),
      ...importsOf(ledger),
      ...(!has(this.builds.conditions.pure, 'finished goals') && { stepsUnseen: true }),
    };
    refuseImpostors(ledger);
    this.collector.streams.conclude(run);
    await ledger.settled();
    const causes = this.causes(run.absent);
    await this.record(run, causes.length === 0);
    if (causes.length > 0) throw new BuildFailure(causes, errors.flatMap(errorLines));
  }
}
