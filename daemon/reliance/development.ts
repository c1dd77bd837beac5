// Decides which facts and theories of a ledger belong to one task or answer.
import type { NodeId, TermId } from '../kernel/index.js';
import type { Entry, Fact, TheoryEntry } from '../ledger/entries.js';
import type { Ledger } from '../ledger/ledger.js';
import { Ownership } from '../status/ownership.js';
import type { Workbench } from '../terms/index.js';
import { asList, identityOf, isWellFormed, type Statement } from './sequents.js';

/** The streams that brought these streams' theories and their ancestors. */
function streamsBehind({ theories }: Ledger, selected: readonly string[]): Set<string> {
  const reached = new Set(theories.filter(({ stream }) => selected.includes(stream)));
  for (const { parents } of reached) for (const parent of parents) reached.add(parent);
  return new Set([...selected, ...[...reached].map(({ stream }) => stream)]);
}

/** A task or an answer: a whole ledger, or some of its streams with those that they build on. */
export class Development {
  readonly facts: readonly Fact[];
  /** Those of the selected sessions. */
  readonly ownFacts: readonly Fact[];
  readonly theories: readonly TheoryEntry[];
  private readonly ownership: Ownership;
  private readonly identities = new Map<Entry, NodeId | undefined>();

  constructor(
    readonly bench: Workbench,
    readonly ledger: Ledger,
    streams?: readonly string[],
  ) {
    const included = streams && streamsBehind(ledger, streams);
    const isIncluded = ({ stream }: { stream: string }): boolean => included?.has(stream) ?? true;
    this.facts = ledger.facts.filter(isIncluded);
    this.theories = ledger.theories.filter(isIncluded);
    this.ownership = new Ownership(ledger, streams);
    this.ownFacts = this.facts.filter(fact => this.ownsFact(fact));
  }

  ownsFact(fact: Fact): boolean {
    return this.ownership.hasFact(fact);
  }

  ownsTheory(theory: TheoryEntry): boolean {
    return this.ownership.hasTheory(theory);
  }

  /** In normal form if it is well-formed, and else as it was sent. */
  statementOf(entry: Entry, isFact = true): Statement | undefined {
    const { store: s, terms } = this.bench;
    const block = this.ledger.statementOf(entry);
    if (!block) return undefined;
    const root = this.bench.read<TermId>(block, isFact ? 'sequent' : 'proposition');
    const parts = isFact ? s.items<TermId>(root) : [root];
    const [prop, ...conditions] = isWellFormed(entry)
      ? parts.map(part => terms.normalise(part))
      : parts;
    return { prop, conditions };
  }

  identityOf(entry: Entry, isFact = true): NodeId | undefined {
    const { bench } = this;
    if (!this.identities.has(entry)) {
      const statement = this.statementOf(entry, isFact);
      const identity =
        statement &&
        (isWellFormed(entry)
          ? identityOf(bench, statement)
          : bench.withoutNames(asList(bench, statement)));
      this.identities.set(entry, identity);
    }
    return this.identities.get(entry);
  }
}
