// Tells the theories that have failed from those that only wait for one.
import { existsSync, realpathSync } from 'node:fs';
import type { Absence } from '../../protocol/messages.js';
import type { BuildError, Place } from './build-errors.js';
import type { Catalogue } from './catalogue.js';
import { ImportGraph } from './imports.js';
import type { PlannedSession } from './plan.js';

const real = (file: string): string => (existsSync(file) ? realpathSync(file) : file);

export class Culprits {
  private readonly graph: ImportGraph;
  /** By file, the first error in it. */
  private readonly places = new Map<string, Place>();

  constructor(catalogue: Catalogue, errors: readonly BuildError[]) {
    this.graph = new ImportGraph(catalogue);
    for (const { place } of errors.toReversed())
      if (place) this.places.set(real(place.file), place);
  }

  private placeOf(theory: string): Place | undefined {
    const file = this.graph.fileOf(theory);
    return file === undefined ? undefined : this.places.get(real(file));
  }

  /** The absences of a session that has failed, with their causes. It may have failed in another's theory. */
  explain(
    session: PlannedSession,
    absences: readonly Absence[],
    hasArrived: (theory: string) => boolean,
  ): Absence[] {
    const loads = session.groups.flatMap(group => group.loads);
    const missing = new Set(loads.filter(theory => !hasArrived(theory)));
    const culprits = [...missing].filter(theory => this.placeOf(theory));
    if (culprits.length === 0) return [...absences];
    const victims = absences
      .filter(({ theory }) => !culprits.includes(theory))
      .map(absence => {
        if (absence.cause !== 'failed') return absence;
        const ancestors = this.graph.load(
          [absence.theory],
          new Set(loads.filter(theory => !missing.has(theory))),
        );
        const culprit = culprits.find(theory => ancestors.includes(theory));
        return culprit ? { ...absence, reason: `it imports ${culprit}, which failed` } : absence;
      });
    const failures = culprits.map((theory): Absence => {
      const place = this.placeOf(theory) as Place;
      const reason = `it failed at line ${place.line}`;
      return { theory, session: session.name, cause: 'failed', reason, ...place };
    });
    return [...failures, ...victims];
  }
}
