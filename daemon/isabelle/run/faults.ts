// One bad session makes `isabelle build` refuse all. This finds such sessions beforehand, so that
// the others can be built. It errs to one side only: what Isabelle would build has no fault.
import { RunError } from '../../base/errors.js';
import {
  type Catalogue,
  EntryFaults,
  entryText,
  type Session,
  SourceWalk,
} from '../sessions/index.js';

/** The fault of a session's files, or else the theories that its heap would hold. */
interface Sources {
  readonly fault?: string;
  /** In its own theories or its ancestors'. It spares a session that only lists this one. */
  readonly cycleFault?: string;
  readonly loaded: ReadonlySet<string>;
}

class Diagnosis {
  private readonly entries: EntryFaults;
  private readonly sources = new Map<string, Sources>();

  constructor(private readonly catalogue: Catalogue) {
    this.entries = new EntryFaults(catalogue);
  }

  /** All that a session reaches through parents and `sessions`: itself only in a cycle. */
  private requirements(name: string): Set<string> {
    const direct = (each: string): string[] => {
      const { parent, imports } = this.catalogue.get(each);
      const names = parent === undefined ? imports : [parent, ...imports];
      return names.filter(required => this.catalogue.sessions.has(required));
    };
    const found = new Set(direct(name));
    for (const each of found) for (const required of direct(each)) found.add(required);
    return found;
  }

  /** The first fault that `own` finds in the session, or in one that it requires. */
  private inherited(name: string, own: (name: string) => string | undefined): string | undefined {
    for (const each of [name, ...this.requirements(name)]) {
      const fault = own(each);
      if (fault) return each === name ? fault : `it needs session ${each}: ${fault}`;
    }
    return undefined;
  }

  private cycleFault(name: string): string | undefined {
    if (!this.requirements(name).has(name)) return undefined;
    return `${this.catalogue.get(name).place}: session ${name} is its own ancestor or import`;
  }

  entryFault(name: string): string | undefined {
    return this.inherited(name, each => this.entries.of(each) ?? this.cycleFault(each));
  }

  /** Only for a session with no `entryFault`. */
  sourceFault(name: string): string | undefined {
    return (
      this.inherited(name, each => this.sourcesOf(each).fault) ?? this.sourcesOf(name).cycleFault
    );
  }

  private sourcesOf(name: string): Sources {
    const sources = this.sources.get(name) ?? this.walk(this.catalogue.get(name));
    this.sources.set(name, sources);
    return sources;
  }

  private walk(session: Session): Sources {
    const parent = session.parent === undefined ? undefined : this.sourcesOf(session.parent);
    const visible = new Set([session.name, ...this.requirements(session.name)]);
    const walk = new SourceWalk(this.catalogue, session, visible, parent?.loaded ?? []);
    try {
      walk.run();
      return { loaded: walk.loaded, cycleFault: parent?.cycleFault ?? walk.cycleFault };
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      return { loaded: walk.loaded, fault: error.message };
    }
  }
}

/** A catalogue only grows, so its size tells whether a diagnosis still holds. */
const diagnoses = new WeakMap<Catalogue, { size: number; diagnosis: Diagnosis }>();

function diagnose(catalogue: Catalogue): Diagnosis {
  const size = catalogue.sessions.size + catalogue.redefinitions.size;
  const known = diagnoses.get(catalogue);
  if (known?.size === size) return known.diagnosis;
  const diagnosis = new Diagnosis(catalogue);
  diagnoses.set(catalogue, { size, diagnosis });
  return diagnosis;
}

/** Why a planned session cannot be built: for a fault of its own, of an ancestor or of an import. */
export function faultOf(
  catalogue: Catalogue,
  { original }: { readonly original: Session },
): string | undefined {
  const diagnosis = diagnose(catalogue);
  return diagnosis.entryFault(original.name) ?? diagnosis.sourceFault(original.name);
}

/**
 * The text of one ROOT file to give Isabelle in place of all the directories that the catalogue
 * was given. It has their sound entries, with absolute paths and without documents or exports.
 * An entry whose only faults are in its files stays: it does no harm until it is selected.
 */
export function soundRoot(catalogue: Catalogue): string {
  const diagnosis = diagnose(catalogue);
  return [...catalogue.sessions.values()]
    .filter(({ name }) => !catalogue.builtIn.has(name) && !diagnosis.entryFault(name))
    .map(session => entryText(session, catalogue.directoriesOf(session)))
    .join('\n');
}
