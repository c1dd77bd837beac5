import type { Absence, RunMessage } from '../../protocol/messages.js';
import { writeRecording } from '../../protocol/recording.js';
import { RunError } from '../errors.js';
import type { TheoryEntry } from '../ledger/entries.js';
import type { Ledger } from '../ledger/ledger.js';
import { librariesIn } from '../ledger/ownership.js';
import { absencesOf, unmetConditions } from './absences.js';
import type { BuildResult } from './build.js';
import { BuildFailure } from './build-failure.js';
import type { Builds } from './builds.js';
import type { CheckRequest } from './check.js';
import type { Collector } from './collector.js';
import { leavesOf, type PlannedSession } from './plan.js';

/** How the building of a plan has ended. */
export interface Ending {
  readonly result: BuildResult;
  /** The planned sessions that have no build, parents first. */
  readonly unfinished: readonly string[];
  /** Those of them that Isabelle began and gave up. */
  readonly failed: ReadonlySet<string>;
  readonly advice: ReadonlySet<string>;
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

/** The end of a run whose streams have been collected: what is absent, the recording, the error. */
export class Conclusion {
  constructor(
    private readonly request: CheckRequest,
    private readonly builds: Builds,
    private readonly collector: Collector,
    private readonly ending: Ending,
  ) {}

  private absences(): Absence[] {
    const { unfinished, failed } = this.ending;
    const { isabelle, plan, unbuildable } = this.request;
    const failureOf = (session: PlannedSession): string | undefined => {
      if (!unfinished.includes(session.name)) return unbuildable.get(session);
      return failed.has(session.name)
        ? 'it failed, or a theory that it imports did'
        : 'its session was not built';
    };
    return [...plan, ...unbuildable.keys()].flatMap(session => {
      const stream = this.collector.streams.get(session.name);
      return absencesOf(
        session,
        theory => stream?.hasTheory(theory) ?? false,
        group => unmetConditions(session, group, isabelle, this.builds.conditions.options),
        failureOf(session),
      );
    });
  }

  private errorOf(absent: Absence[]): string | undefined {
    const { result, unfinished, advice } = this.ending;
    const { unbuildable } = this.request;
    const lost = absent.find(({ cause }) => cause === 'failed');
    const errors = [...unbuildable].map(([{ name }, why]) => `${name} cannot be built: ${why}`);
    if (!result.succeeded && result.unfinished) {
      errors.push(`Isabelle could not build ${unfinished.join(', ')}`, ...advice);
    } else if (!result.succeeded) {
      errors.push(`isabelle build ${result.ending}`);
    } else if (lost && errors.length === 0) {
      errors.push(`theory ${lost.theory} of session ${lost.session} did not reach the checker`);
    }
    return errors.length > 0 ? errors.join('. ') : undefined;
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
      run.absent.length === 0 && !run.imported && isEveryLeaf(this.request.plan, run.selected);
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
    const run: RunMessage = {
      type: 'run',
      selected,
      absent: this.absences(),
      ...importsOf(ledger),
    };
    refuseImpostors(ledger);
    this.collector.streams.conclude(run);
    await ledger.settled();
    const error = this.errorOf(run.absent);
    await this.record(run, error === undefined);
    if (error !== undefined) throw new BuildFailure([error]);
  }
}
