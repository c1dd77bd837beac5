// Tells the theories that have failed from those that only wait for one.
import { existsSync, realpathSync } from 'node:fs';
import type { Absence } from '../../../protocol/messages.js';
import type { BuildError, Place } from './build-errors.js';
import { type Catalogue, ImportGraph, type PlannedSession } from '../sessions/index.js';
import { locate } from './places.js';

type Failure = Place & Pick<Absence, 'theory' | 'reason'>;

const real = (file: string): string => (existsSync(file) ? realpathSync(file) : file);

export class Culprits {
  private readonly graph: ImportGraph;
  /** By file, the first error in it. */
  private readonly places = new Map<string, Place>();

  constructor(
    private readonly catalogue: Catalogue,
    errors: readonly BuildError[],
  ) {
    this.graph = new ImportGraph(catalogue);
    for (const { place } of errors.toReversed())
      if (place) this.places.set(real(place.file), place);
  }

  private placeOf(theory: string): Place | undefined {
    const file = this.graph.fileOf(theory);
    return file === undefined ? undefined : this.places.get(real(file));
  }

  /** Where Isabelle names no place, as for a bad header, it is the theory that all the others need. */
  private failuresAmong(
    missing: readonly string[],
    needs: ReadonlyMap<string, string[]>,
  ): Failure[] {
    const placed = missing.flatMap(theory => {
      const place = this.placeOf(theory);
      return place ? [{ theory, reason: `it failed at line ${place.line}`, ...place }] : [];
    });
    if (placed.length > 0) return placed;
    const [theory, ...rivals] = [...new Set([...needs.values()].map(([first]) => first))];
    const file = missing.includes(theory) && rivals.length === 0 && this.graph.fileOf(theory);
    if (!file) return [];
    return [
      {
        theory,
        reason: 'its session failed here',
        file: locate(this.catalogue.isabelle, file),
        line: 1,
      },
    ];
  }

  /** The absences of a session that has failed, with their causes. It may have failed in another's theory. */
  explain(
    session: PlannedSession,
    absences: readonly Absence[],
    hasArrived: (theory: string) => boolean,
  ): Absence[] {
    const loads = session.groups.flatMap(group => group.loads);
    const inherited = this.graph.load(loads, new Set()).filter(theory => !loads.includes(theory));
    const arrived = new Set([...inherited, ...loads.filter(hasArrived)]);
    const lost = absences.filter(({ cause }) => cause === 'failed').map(({ theory }) => theory);
    // Each list ends with the theory itself.
    const needs = new Map(
      lost.map(theory => [theory, this.graph.load([theory], new Set(arrived))]),
    );
    const failures = this.failuresAmong(
      loads.filter(theory => !arrived.has(theory)),
      needs,
    );
    const others = absences
      .filter(({ theory }) => !failures.some(failure => failure.theory === theory))
      .map(absence => {
        const culprit = failures.find(({ theory }) => needs.get(absence.theory)?.includes(theory));
        const reason = culprit ? `it imports ${culprit.theory}, which failed` : absence.reason;
        return { ...absence, reason };
      });
    return [
      ...failures.map((failure): Absence => ({
        ...failure,
        session: session.name,
        cause: 'failed',
      })),
      ...others,
    ];
  }
}
