// Owns: what arrives in a selected stream is the project's. The session in a theory's name is the
// sender's word, and ML code can load a theory under any. So a name alone makes nothing a library's.
import type { Fact, TheoryEntry } from '../ledger/entries.js';

export interface Arrivals {
  readonly theories: readonly TheoryEntry[];
  readonly facts: readonly Fact[];
  readonly selected: readonly string[];
  /** The theories that ROOT files and headers ask for, if the run has read those. */
  readonly imported?: ReadonlySet<string>;
}

/** No session can have these names. */
const NO_SESSIONS = ['', 'Draft'];

/** Without the ROOT files, a library's theory is known by being imported. */
function importedBy(own: readonly TheoryEntry[]): TheoryEntry[] {
  const reached = new Set(own);
  for (const { parents } of reached) for (const parent of parents) reached.add(parent);
  return [...reached].filter(({ session }) => !NO_SESSIONS.includes(session));
}

/** Of two theories with one name, at least one is not what the header asked for. */
function askedFor(theories: readonly TheoryEntry[], names: ReadonlySet<string>): TheoryEntry[] {
  const counts = new Map<string, number>();
  for (const { name } of theories) counts.set(name, (counts.get(name) ?? 0) + 1);
  return theories.filter(({ name }) => names.has(name) && counts.get(name) === 1);
}

/** The theories that a stream brings only because its session imports them from others. */
export function librariesIn(
  { theories, imported }: Omit<Arrivals, 'facts'>,
  stream: string,
): TheoryEntry[] {
  const arrived = theories.filter(theory => theory.stream === stream);
  const own = arrived.filter(({ session }) => session === stream);
  const candidates = imported ? askedFor(arrived, imported) : importedBy(own);
  return candidates.filter(theory => theory.stream === stream && theory.session !== stream);
}

/** Tells the selected sessions' theories and facts from a library's. */
export class Ownership {
  private readonly streams: ReadonlySet<string>;
  private readonly libraries: ReadonlySet<TheoryEntry>;

  /** Given `streams`, all that they bring is owned, and nothing else. */
  constructor(arrivals: Arrivals, streams?: readonly string[]) {
    this.streams = new Set(streams ?? arrivals.selected);
    this.libraries = new Set(streams ? [] : this.findLibraries(arrivals));
  }

  /** A session without a theorem of its own was made to load the others' theories. */
  private findLibraries(arrivals: Arrivals): TheoryEntry[] {
    const withOwnFacts = new Set<string>();
    for (const { stream, entry } of arrivals.facts)
      if (entry.theory.session === stream) withOwnFacts.add(stream);
    return [...this.streams]
      .filter(stream => withOwnFacts.has(stream))
      .flatMap(stream => librariesIn(arrivals, stream))
      .filter(({ session }) => !this.streams.has(session));
  }

  hasTheory(theory: TheoryEntry): boolean {
    return this.streams.has(theory.stream) && !this.libraries.has(theory);
  }

  /** A theorem that a later stream puts into a library's theory is that stream's. */
  hasFact({ entry: { theory }, stream }: Fact): boolean {
    return this.streams.has(stream) && !(this.libraries.has(theory) && theory.stream === stream);
  }
}
